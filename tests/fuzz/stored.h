/* What the fuzzers of our own HDF5 files share. They make sound files once, and then give edited
 * copies to the library's public operations. */
#ifndef VMOM_TESTS_FUZZ_STORED_H
#define VMOM_TESTS_FUZZ_STORED_H

#include "fuzz/exercise.h"
#include "support/scratch.h"
#include "vmom/vmom.h"

enum { SCATTERING, PORTS, THERMAL, STORED_SCENES };

/* Whether this is the first call, which starts the library. */
bool stored_begin(void);
/* A place in a temporary folder that lasts as long as the process. */
Path stored_path(const char *name, int number);

/* A handle on one of the small scenes. */
Vmom *stored_handle(int scene);
/* Destroys the handle, and requires an answer or a refusal with a message. */
void stored_judge(Vmom *vmom, VmomStatus status);
/* Likewise, but requires an answer. */
void stored_require(Vmom *vmom, VmomStatus status);

/* Replaces `to` by a copy of the folder `from`, and takes the data as edits to its HDF5 files. */
void stored_copy_and_edit(const Path *from, const Path *to, const uint8_t *data, size_t size);

#endif
