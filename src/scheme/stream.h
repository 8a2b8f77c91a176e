/* Rank 0 labels the lattice plane by plane and streams each plane, run-length coded, to the ranks
 * that need it. No rank ever holds more than a few planes uncoded. */
#ifndef VMOM_SCHEME_STREAM_H
#define VMOM_SCHEME_STREAM_H

#include "scheme/filling.h"
#include "toeplitz/frame.h"

typedef struct {
    int first, count; /* this rank's own planes, counted from the lattice's lowest */
    int lowest, held; /* those and, for edges, one more on each side */
    int32_t **codes;  /* for each held plane: pairs of a region and a count */
} Stream;

/* Collective. Shares the planes so that ranks get about as many unknowns and rows each. Every rank
 * has a plane while planes last. */
Stream stream_create(MPI_Comm comm, const Filling *filling, const Frame *frame);
void stream_destroy(Stream *stream);

/* The regions of a held plane's sites, component after component, each in box_offset order. */
void stream_decode(const Stream *stream, const Frame *frame, int plane, int32_t *regions);

#endif
