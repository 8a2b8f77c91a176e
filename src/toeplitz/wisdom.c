#include "toeplitz/wisdom.h"

#include "base/alloc.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* A cluster's nodes share a home folder, but not always a processor. */
static void name_processor(char *name, size_t size)
{
    char line[256];
    size_t length = 0;
    FILE *file = fopen("/proc/cpuinfo", "r");
    while (file && length == 0 && fgets(line, sizeof line, file)) {
        const char *c = strncmp(line, "model name", 10) == 0 ? strchr(line, ':') : NULL;
        for (; c && *c && length + 1 < size; c++)
            if (isalnum((unsigned char)*c))
                name[length++] = *c;
    }
    name[length] = '\0';
    if (file)
        fclose(file);
}

char *wisdom_path(const char *precision)
{
    static const struct {
        const char *variable, *below;
    } places[] = {{"VMOM_CACHE", ""}, {"XDG_CACHE_HOME", "/vmom"}, {"HOME", "/.cache/vmom"}};
    for (int p = 0; p < COUNT_OF(places); p++) {
        const char *folder = getenv(places[p].variable);
        if (!folder || !*folder)
            continue;
        char processor[64];
        name_processor(processor, sizeof processor);
        return alloc_printf("%s%s/fftw-%s-%s", folder, places[p].below, precision, processor);
    }
    return NULL;
}

void wisdom_save(const char *path, const char *text)
{
    char *draft = alloc_printf("%s.XXXXXX", path);
    for (char *slash = strchr(draft + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        mkdir(draft, 0777);
        *slash = '/';
    }
    const int file = mkstemp(draft);
    if (file >= 0) {
        const ssize_t length = (ssize_t)strlen(text), written = write(file, text, (size_t)length);
        if (close(file) != 0 || written != length || rename(draft, path) != 0)
            unlink(draft);
    }
    free(draft);
}
