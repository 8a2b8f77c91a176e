/* Transform lengths that FFTW is fast at. */
#ifndef VMOM_TOEPLITZ_LENGTHS_H
#define VMOM_TOEPLITZ_LENGTHS_H

#include <stdbool.h>

/* Even lengths for the slab, row and line axes that make a product quickest. Each is at least as
 * `needed`, or, if `stitched`, may fall short by what toeplitz/seam.h mends. They depend on nothing
 * else, so all ranks and runs agree. */
void fast_lengths(const int needed[3], bool stitched, int lengths[3]);

#endif
