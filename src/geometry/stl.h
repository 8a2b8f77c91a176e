/* Shapes from STL files, ASCII or binary. */
#ifndef VMOM_GEOMETRY_STL_H
#define VMOM_GEOMETRY_STL_H

#include "base/files.h"
#include "base/report.h"
#include "geometry/shape.h"

enum { STL_MAX_TRIANGLES = 10000000, STL_MAX_BYTES = 1 << 30 };

/* The union of the file's closed bodies, less their cavities. `scale` is the length in metres of
 * one unit of the file, whose origin is the shape's own. Messages begin with `path`. */
Status stl_read(const Bytes *file, const char *path, double scale, Report *report, Shape **shape);

#endif
