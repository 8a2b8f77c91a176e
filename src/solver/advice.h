/* Tells the user of bodies that the grid or the scheme renders poorly. */
#ifndef VMOM_SOLVER_ADVICE_H
#define VMOM_SOLVER_ADVICE_H

#include "scheme/census.h"

/* Not collective. `tallies` has one for each body. Materials are judged at every frequency. */
void advise_on_bodies(const Filling *filling, const Tally *tallies, Report *report);

#endif
