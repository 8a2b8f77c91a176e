/* Lets the potential form use transforms that are up to four points too short.
 *
 * The charges of n sites lie on n + 1 nodes, so even tables need a period of 2n. With 2n - 2 or
 * 2n - 4, which is twice the voxels of an edge grid and so often a length that FFTW is fast at, the
 * first two nodes and the last two see each other through the wrong end of the period. Each such
 * pair is mended by a stitch: an extra "frequency" whose forward transform picks one node, whose
 * table holds the missing difference, and whose backward transform adds to the other node. Stitches
 * pass through the other axes' transforms like any frequency, so the product stays exact. */
#ifndef VMOM_TOEPLITZ_SEAM_H
#define VMOM_TOEPLITZ_SEAM_H

enum { SEAM_SHORTFALL = 4, STITCH_KINDS = 4 };

/* It joins node `low` and node n - `back` in one table. */
typedef struct {
    int table, low, back;
} Stitch;

static const Stitch STITCHES[STITCH_KINDS] = {{0, 0, 1}, {1, 0, 1}, {1, 1, 0}, {1, 0, 0}};

#endif
