/* The library's JSON summaries, for people to read on standard output. */
#ifndef VMOM_CLI_PRINT_H
#define VMOM_CLI_PRINT_H

#include <jansson.h>

void print_run(const json_t *summary, const char *folder);
void print_check(const json_t *summary);
void print_ladder(const json_t *summary);

#endif
