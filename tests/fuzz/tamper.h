/* Edits a sound HDF5 file through the library, so that it is our readers that are tried. */
#ifndef VMOM_TESTS_FUZZ_TAMPER_H
#define VMOM_TESTS_FUZZ_TAMPER_H

#include <stdint.h>

/* Any bytes make a valid edit. */
typedef struct {
    uint8_t file;      /* for the caller to choose by */
    uint8_t object[2]; /* a group or a dataset */
    uint8_t attribute; /* an odd one picks among the object's attributes instead */
    uint8_t action, detail, element, value;
} Edit;

/* Removes the thing, changes one of its values, or gives it another type or shape. */
void tamper(const char *path, const Edit *edit);

#endif
