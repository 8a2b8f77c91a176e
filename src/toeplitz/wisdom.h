/* Keeps FFTW's timed plans between runs, in $VMOM_CACHE, $XDG_CACHE_HOME/vmom or ~/.cache/vmom. A
 * cache that cannot be read or written only costs time. Nothing here is collective. */
#ifndef VMOM_TOEPLITZ_WISDOM_H
#define VMOM_TOEPLITZ_WISDOM_H

/* The file for one precision on this kind of processor, or NULL. The caller frees it. */
char *wisdom_path(const char *precision);
/* Replaces the file in one step, so that runs side by side never read half of one. */
void wisdom_save(const char *path, const char *text);

#endif
