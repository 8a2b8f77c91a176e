/* A model of a rank's peak memory: what lasts, plus the largest of what each phase adds. */
#include "base/alloc.h"
#include "solver/strategy.h"

/* The most demanding of the frequencies' plans. */
static CoarsePlan plan_of(const Scene *scene)
{
    CoarsePlan most = {0};
    for (int f = 0; f < scene->frequency_count; f++) {
        const CoarsePlan plan = coarse_plan(scene, scene->frequencies[f]);
        most = plan.restart > most.restart ? plan : most;
    }
    return most;
}

double solver_memory(const Scene *scene, int64_t unknowns, int ranks)
{
    const Frame frame = medium_frame(scene);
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
    const ToeplitzCost radiating = toeplitz_cost(&frame, form, arithmetic, 1, ranks);

    const double surface = scene->smoothing ? 8 * pow((double)unknowns / 3, 2.0 / 3) * share : 0;
    /* The libraries' buffers, the tables' caches, and what the heap keeps. */
    const double sundry = fmin(35e6, 200 * (double)box_count(frame.whole));
    double lasting = sundry + iterating.spectrum_bytes + field / 8 + 200 * surface + 2 * vector;
    if (scene->solver.preconditioner == PRECOND_SPARSE && unknowns > 0)
        lasting += sparse_cost(&frame, frame.kept).bytes / ranks + 40 * vector;
    const CoarsePlan coarse = plan_of(scene);
    const double krylov_vectors = fmax(4, 2 + coarse.restart / 2.0);
    if (coarse.factor > 0)
        lasting += vector / 2 + 16 * field / pow(coarse.factor, 3);
    const double phases[] = {iterating.spectrum_bytes * (1 + 2.0 / kernel_table_count(form)),
                             iterating.work_bytes + krylov_vectors * vector,
                             checking.work_bytes + vector, radiating.work_bytes + field + vector,
                             3 * whole_field};
    double most = 0;
    for (int p = 0; p < COUNT_OF(phases); p++)
        most = fmax(most, phases[p]);
    return lasting + most;
}
