/* Measured materials: refractiveindex.info's YAML, and tables of columns. No MPI. */
#ifndef VMOM_SCENE_MATERIAL_FILE_H
#define VMOM_SCENE_MATERIAL_FILE_H

#include "base/files.h"
#include "base/report.h"
#include "material/measured.h"

enum { MATERIAL_FILE_LIMIT = 16 << 20 };

/* The content tells the format. Destroy `measured` even after a failure. */
Status material_file_parse(const char *path, const Bytes *bytes, Report *report,
                           Measured *measured);

bool refractive_index_detect(const Bytes *bytes);
Status refractive_index_parse(const char *path, const Bytes *bytes, Measured *measured);

#endif
