/* Transform lengths that FFTW is fast at. */
#ifndef VMOM_TOEPLITZ_LENGTHS_H
#define VMOM_TOEPLITZ_LENGTHS_H

/* An even length, at least `needed`. It depends on nothing else, so all ranks and runs agree. */
int fast_length(int needed);

#endif
