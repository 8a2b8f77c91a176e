/* The product with transforms and exchanges in double precision. */
typedef double Real;
#define REAL_BYTES 8
#define FFTW(name) fftw_##name
#define ENGINE_KIND engine_double
#define ENGINE_NAME "double"

#include "toeplitz/engine/product.h"
