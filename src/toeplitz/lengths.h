/* Transform lengths that FFTW is fast at. */
#ifndef VMOM_TOEPLITZ_LENGTHS_H
#define VMOM_TOEPLITZ_LENGTHS_H

/* Even lengths, each at least as `needed`, for the slab, row and line axes, that make a product
 * quickest. They depend on nothing else, so all ranks and runs agree. */
void fast_lengths(const int needed[3], int lengths[3]);

#endif
