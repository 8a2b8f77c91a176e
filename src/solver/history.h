/* Solutions at neighbouring frequencies, as the start of the next solve. Collective. */
#ifndef VMOM_SOLVER_HISTORY_H
#define VMOM_SOLVER_HISTORY_H

#include "solver/operator.h"

typedef struct History History;

History *history_create(void);
void history_destroy(History *history);
void history_clear(History *history);

/* Keeps a copy, if memory is plentiful. */
Status history_add(History *history, const System *system, int series, Vec u);
/* Sets u to the combination of the series' nearest solutions that leaves the least residual, at the
 * price of a product for each. Leaves u alone if it has none. */
Status history_guess(History *history, System *system, int series, Vec e, Vec u, bool *found);

#endif
