#include "study/ports/ports.h"

#include "fields/outputs.h"
#include "scene/outputs.h"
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

/* Several ports add the volumes of an item that is being read, and the residuals that are held. An
 * adaptive sweep makes the patterns of all frequencies at once. */
static double memory(const Scene *scene, const Survey *survey, int ranks)
{
    (void)survey;
    const int count = scene->ports->count;
    const double volume = 3.0 * sizeof(Complex) * (double)box_count(scheme_lattice(scene)) / ranks;
    const int volumes = count > 1 ? min_int(count, RESIDUALS_HELD) + 3 : 0;
    const FarFieldRequest *angles = &scene->outputs->far_field;
    const double pattern =
        (4.0 * sizeof(Complex) + 3 * sizeof(double)) * angles->theta.count * angles->phi.count;
    const double patterns = (count > 1 ? count + 1.0 : 1) *
                            (scene->adaptive_tolerance > 0 ? scene->frequency_count : 1);
    return fields_memory(scene, ranks) + volumes * volume + patterns * pattern;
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
