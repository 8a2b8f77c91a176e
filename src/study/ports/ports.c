#include "study/ports/ports.h"

#include "fields/outputs.h"
#include "study/ports/admittance.h"
#include "study/ports/excite.h"
#include "study/ports/inspect.h"
#include "study/ports/loaded.h"
#include "study/ports/sweep.h"

static int64_t item_count(const Scene *scene, const Survey *survey, double frequency)
{
    (void)survey;
    (void)frequency;
    return scene->ports->count;
}

/* A material may be a conductor at one end of the band and none at the other. */
static Status check(const Scene *scene, const Survey *survey, Report *report)
{
    (void)survey;
    TRY(inspect_ports(scene, scene->frequencies[0], report));
    if (scene->frequency_count > 1)
        TRY(inspect_ports(scene, scene->frequencies[scene->frequency_count - 1], report));
    return STATUS_OK;
}

/* Beside a solution, an item's three volumes as it is added in and the residuals that are held. */
static double memory(const Scene *scene, const Survey *survey, int ranks)
{
    (void)survey;
    const int count = scene->ports->count;
    const double volume = 3.0 * sizeof(Complex) * (double)box_count(scheme_lattice(scene)) / ranks;
    return fields_memory(scene, ranks) +
           (count > 1 ? min_int(count, RESIDUALS_HELD) + 1 : 0) * volume;
}

const Study ports_study = {.name = "ports",
                           .item_count = item_count,
                           .work = excite_port,
                           .finish = loaded_finish,
                           .check = check,
                           .memory = memory,
                           .next_frequencies = sweep_next_frequencies,
                           .conclude = sweep_conclude,
                           .derive = loaded_derive};
