/* A scene's scattering parameters as a Touchstone file. Not collective. */
#ifndef VMOM_OUTPUT_TOUCHSTONE_H
#define VMOM_OUTPUT_TOUCHSTONE_H

#include "output/findings.h"
#include "output/stage.h"

/* Writes network.sNp from the results' `s`, `reference_ohm` and `port_names`, or nothing if they
 * have none. Unequal references take version 2. That requires a keyword in two-port files at which
 * scikit-rf 0.15 fails, so network.s2p leaves it out and network.ts is written beside it. */
Status touchstone_write(Stage *stage, const Findings *findings);

/* The text of such a file, for at least one result. `strict` includes that keyword. */
void touchstone_print(FILE *file, const Record *const *results, int count, bool strict);

#endif
