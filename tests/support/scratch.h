/* A temporary folder that all ranks share. Both functions are collective. */
#ifndef VMOM_TESTS_SCRATCH_H
#define VMOM_TESTS_SCRATCH_H

typedef struct {
    char text[512];
} Path;

Path scratch_create(void);
/* With all that it holds. */
void scratch_remove(const Path *folder);

/* Not collective. */
Path path_in(const Path *folder, const char *name);
/* Collective. How many entries a folder has, hidden ones included. */
int path_entries(const Path *folder);
/* Not collective. A file's text, which the caller frees. */
char *path_text(const Path *file);

#endif
