/* Vectors of complex values in double precision. */
#ifndef VMOM_BASE_VECTOR_DOUBLE_H
#define VMOM_BASE_VECTOR_DOUBLE_H

typedef double Real;
#define REAL_BYTES 8

#include "base/vector.h"

#endif
