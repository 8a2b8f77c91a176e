/* One item: 1 V on one port, with the others short-circuited. */
#ifndef VMOM_STUDY_PORTS_EXCITE_H
#define VMOM_STUDY_PORTS_EXCITE_H

#include "study/study.h"

/* What an item holds beside its solution and the figures of its solve. */
#define ITEM_ADMITTANCE                                                                            \
    "admittance" /* its column of Y, in which only its own entry is stationary */
#define ITEM_RESIDUAL "residual_field" /* the volume e - A u, if there are several ports */
#define ITEM_FAR_FIELD "far_field_series"

/* The admittance for 1 V that a product such as e^T p stands for: j omega eps step^3. */
static inline Complex admittance_scale(const SystemInfo *info)
{
    const double step = info->grid.step;
    return 2 * PI * I * info->frequency * EPSILON_0 * info->background * step * step * step;
}

/* Study.work. */
Status excite_port(const Task *task, const Survey *survey, int64_t item, const Record *partial,
                   Record *record);

#endif
