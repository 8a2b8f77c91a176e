/* A model of a rank's peak memory: what lasts, plus the largest of what each phase adds. */
#include "base/alloc.h"
#include "solver/strategy.h"

/* From this many sites a survey takes too long to wait for a refusal, and a sample stands in. */
enum { SLOW_SURVEY = 1 << 23, SAMPLES = 24 };

/* A little less than the unknowns are, unless the scene is faulty, which the survey then says. */
static int64_t sample_unknowns(const Scene *scene, const Frame *frame)
{
    Filling *filling = NULL;
    if (box_count(frame->kept) < SLOW_SURVEY ||
        filling_create(scene, scene->frequencies[0], NULL, &filling) != STATUS_OK)
        return 0;
    const Box samples = {.n = {SAMPLES, SAMPLES, SAMPLES}};
    /* Irrational shifts keep a periodic structure from lining up with the samples. */
    const double shifts[3] = {0.8191725134, 0.6710436067, 0.5497004779};
    double filled = 0;
    FOR_BOX (at, samples) {
        double point[3];
        for (int a = 0; a < 3; a++)
            point[a] = (at[a] + fmod(shifts[a] * (double)box_offset(samples, at), 1)) / SAMPLES *
                       scene->grid.cells[a];
        filled += filling->inverse[raster_region_at(filling->raster, point)] != 1;
    }
    filling_destroy(filling);
    const double kept = (double)box_count(frame->kept) / (double)box_count(frame->whole);
    return (int64_t)(0.98 * 3 * filled / (double)box_count(samples) * kept *
                     (double)box_count(grid_box(&scene->grid)));
}

double solver_memory(const Scene *scene, int64_t unknowns, int ranks)
{
    const Frame frame = medium_frame(scene);
    if (unknowns == 0)
        unknowns = sample_unknowns(scene, &frame);
    const KernelForm form = scheme_of(scene->scheme)->form;
    const int slab = frame.axis[ROLE_SLAB];
    const double kept = (double)box_count(frame.kept), planes = frame.kept.n[slab];
    const double share = ceil(planes / ranks) / planes;
    const double filled = fmin(1, (double)unknowns / (3 * kept));
    const double vector = sizeof(Complex) * (double)unknowns * (ranks > 1 ? 1.08 * share : 1);
    const double field = 3 * sizeof(Complex) * kept * share;
    const double whole_field = 3 * sizeof(Complex) * (double)box_count(frame.whole) *
                               ceil((double)frame.whole.n[slab] / ranks) / frame.whole.n[slab];

    /* A compact body that fills a fraction f of the lattice crosses about f^(2/3) of its rows. */
    const double rows = fmin(1, 1.2 * pow(filled, 2.0 / 3));
    const Arithmetic arithmetic = strategy_arithmetic(scene->solver.precision, &frame);
    const ToeplitzCost iterating = toeplitz_cost(&frame, form, arithmetic, rows, ranks);
    const ToeplitzCost checking = toeplitz_cost(&frame, form, ARITHMETIC_DOUBLE, rows, ranks);
    const ToeplitzCost radiating = toeplitz_cost(&frame, form, ARITHMETIC_DOUBLE, 1, ranks);

    const double surface = scene->smoothing ? 8 * pow((double)unknowns / 3, 2.0 / 3) * share : 0;
    double lasting = iterating.spectrum_bytes + field / 8 + 200 * surface + 2 * vector;
    if (scene->solver.preconditioner == PRECOND_SPARSE && unknowns > 0)
        lasting += sparse_cost(&frame, frame.kept).bytes / ranks + 20 * vector;
    const double phases[] = {iterating.spectrum_bytes * (1 + 2.0 / kernel_table_count(form)),
                             iterating.work_bytes + 4 * vector, checking.work_bytes + vector,
                             radiating.work_bytes + field + vector, 3 * whole_field};
    double most = 0;
    for (int p = 0; p < COUNT_OF(phases); p++)
        most = fmax(most, phases[p]);
    return lasting + most;
}
