/* The product with transforms and exchanges in double precision. */
#include "base/vector_double.h"

#define FFTW(name) fftw_##name
#define ENGINE_KIND engine_double
#define ENGINE_NAME "double"

#include "toeplitz/engine/product.h"
