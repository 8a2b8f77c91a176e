/* The product with transforms and exchanges in single precision. */
typedef float Real;
#define REAL_BYTES 4
#define FFTW(name) fftwf_##name
#define ENGINE_KIND engine_single
#define ENGINE_NAME "single"

#include "toeplitz/engine/product.h"
