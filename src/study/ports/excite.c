#include "study/ports/excite.h"

#include "base/alloc.h"
#include "base/parallel.h"
#include "base/petsc.h"
#include "fields/far_field.h"
#include "fields/solution.h"
#include "study/ports/gap.h"
#include "study/ports/sketch.h"

#define PARTIAL_FLUX "partial/flux"
#define PARTIAL_ITERATIONS "partial/iterations"
#define LEAST_TOLERANCE 1e-13

enum { MOST_TIGHTENINGS = 4 };

typedef struct {
    const Task *task;
    int port;
    System *system;
    Filling *filling;
    Vec e, u, p, r; /* the impressed field, the flux, the polarisation and e - A u */
    bool resumed;
    int64_t iterations;
    double residual;
    double *history;
    int64_t history_count, history_capacity;
    Complex admittance;
    double doubt; /* the relative error that its real part may have */
} Excitation;

typedef struct {
    const Gap *gap;
    double step;
} Impressed;

static Complex impressed_at(void *context, const Site *site)
{
    const Impressed *impressed = context;
    return gap_weight(impressed->gap, site) / impressed->step;
}

static const Port *port_of(const Excitation *x)
{
    return &x->task->scene->ports->ports[x->port];
}

static int series_of(const Excitation *x)
{
    return x->task->scene->frequency_count > 1 ? x->port + 1 : 0;
}

/* A link with no unknown would drop its share of the voltage unseen. */
static Status impress(Excitation *x)
{
    const Scene *scene = x->task->scene;
    Gap gap = gap_create(x->filling, x->port);
    Impressed impressed = {&gap, scene->grid.step};
    Status status = system_sample(x->system, impressed_at, &impressed, x->e);
    const double expected = gap.norm / scene->grid.step;
    gap_destroy(&gap);
    PetscReal norm = 0;
    if (status == STATUS_OK)
        status = petsc_status(VecNorm(x->e, NORM_2, &norm));
    if (status == STATUS_OK && fabs(norm - expected) >= 1e-9 * expected)
        status = BAD_INPUT("part of its gap holds no unknown at %g Hz", x->task->frequency);
    if (status == STATUS_BAD_INPUT)
        error_prefix("%s: port '%s'", scene->bodies[port_of(x)->body].place, port_of(x)->name);
    return status;
}

static Status set_up(Excitation *x, const Record *partial)
{
    const Task *task = x->task;
    TRY(solver_prepare(task->solver, task->scene, task->frequency, task->expected_solves,
                       task->report));
    x->system = solver_system(task->solver);
    TRY(parallel_agree(task->comm,
                       filling_create(task->scene, task->frequency, NULL, &x->filling)));
    TRY(system_vector(x->system, &x->e));
    TRY(system_vector(x->system, &x->u));
    TRY(impress(x));
    const Box lattice = system_info(x->system)->lattice;
    const Volume *flux =
        partial ? solution_stored_volume(partial, PARTIAL_FLUX, lattice, VALUE_COMPLEX) : NULL;
    x->resumed = flux != NULL;
    if (!flux)
        return STATUS_OK;
    x->iterations = (int64_t)record_number(partial, PARTIAL_ITERATIONS);
    return system_restrict(x->system, flux, x->u);
}

static Status iterate(Excitation *x, SolveOptions options)
{
    SolveInfo info = {0};
    const Status status = solver_solve(x->task->solver, x->e, x->u, &options, &info);
    x->iterations += info.iterations;
    TRY(status);
    x->residual = info.residual;
    /* A solve that carries on begins where the history ends. */
    for (int i = x->history_count > 0; i <= info.iterations; i++) {
        x->history =
            alloc_reserve(x->history, &x->history_capacity, x->history_count + 1, sizeof(double));
        x->history[x->history_count++] = info.history[i];
    }
    return STATUS_OK;
}

/* Y = scale (e^T p + p^T r) is stationary: its error is of second order in the residual. The power
 * that p radiates and loses gives its real part a second time, as that of scale (e - r)^H p, which
 * cannot drown in the imaginary part. The two differ by what the residual leaves in doubt. */
static Status measure(Excitation *x)
{
    if (!x->p) {
        TRY(system_vector(x->system, &x->p));
        TRY(system_vector(x->system, &x->r));
    }
    TRY(system_apply_x(x->system, x->u, x->p));
    TRY(system_apply_t(x->system, x->p, x->r));
    TRY_PETSC(VecAXPBYPCZ(x->r, 1, 1, 1, x->e, x->p));
    TRY_PETSC(VecAXPY(x->r, -1, x->u));
    PetscScalar e_p = 0, p_r = 0, conj_r_p = 0;
    TRY_PETSC(VecTDot(x->e, x->p, &e_p));
    TRY_PETSC(VecTDot(x->p, x->r, &p_r));
    TRY_PETSC(VecDot(x->p, x->r, &conj_r_p));
    const Complex scale = admittance_scale(system_info(x->system));
    x->admittance = scale * (e_p + p_r);
    const double conductance = creal(scale * (e_p - conj_r_p));
    x->doubt = conductance > 0 ? fabs(creal(x->admittance) / conductance - 1) : INFINITY;
    return STATUS_OK;
}

/* Solves on to a lower tolerance, and goes back if rounding lets it come no nearer. */
static Status tighten(Excitation *x, double tolerance, Vec fallback, bool *reached)
{
    const double before = x->residual;
    TRY_PETSC(VecCopy(x->u, fallback));
    TRY(iterate(x, (SolveOptions){.warm = true, .series = series_of(x), .tolerance = tolerance}));
    *reached = x->residual <= tolerance;
    if (!(x->residual <= before)) {
        x->residual = before;
        TRY_PETSC(VecCopy(fallback, x->u));
    }
    return measure(x);
}

/* The resistance of a small antenna may be a millionth of its reactance, and less. */
static Status resolve_resistance(Excitation *x)
{
    const Scene *scene = x->task->scene;
    const double allowed = fmax(5 * scene->solver.tolerance, 1e-4);
    bool reached = true;
    for (int round = 0;
         round < MOST_TIGHTENINGS && reached && x->doubt > allowed && x->residual > LEAST_TOLERANCE;
         round++) {
        const double factor = fmax(0.3 * allowed / x->doubt, 1e-3);
        Vec fallback = NULL;
        TRY(system_vector(x->system, &fallback));
        const Status status =
            tighten(x, fmax(factor * x->residual, LEAST_TOLERANCE), fallback, &reached);
        VecDestroy(&fallback);
        TRY(status);
    }
    if (x->doubt > fmax(allowed, 1e-2))
        report_warning(x->task->report,
                       "%s: port '%s' takes too little real power for its resistance to be "
                       "resolved at %g Hz; its reactance can be trusted",
                       scene->bodies[port_of(x)->body].place, port_of(x)->name, x->task->frequency);
    return STATUS_OK;
}

static Status solve(Excitation *x)
{
    const Scene *scene = x->task->scene;
    SolveOptions options = {x->resumed, series_of(x), scene->solver.tolerance};
    /* A fit settles only down to the noise in its samples. */
    if (scene->adaptive_tolerance > 0)
        options.tolerance =
            fmin(options.tolerance, fmax(scene->adaptive_tolerance / 10, LEAST_TOLERANCE));
    TRY(iterate(x, options));
    TRY(measure(x));
    return x->residual <= scene->solver.tolerance ? resolve_resistance(x) : STATUS_OK;
}

static Status record_vector(const Excitation *x, Vec vector, const char *path, Record *record)
{
    Volume volume = {0};
    TRY(system_expand(x->system, vector, &volume));
    record_volume(record, path, "V/m", 0, &volume);
    return STATUS_OK;
}

/* The current through every port, scale e_i^T p, of which only its own has been corrected. */
static void record_currents(const Excitation *x, const Solution *solution, Record *record)
{
    const int64_t count = x->task->scene->ports->count;
    Complex *column = record_array(record, ITEM_ADMITTANCE, "S", 0, VALUE_COMPLEX, 1, &count, NULL);
    const Complex scale = admittance_scale(&solution->info) / solution->info.grid.step;
    for (int i = 0; i < count; i++) {
        Gap gap = gap_create(x->filling, i);
        const Box common = box_intersect(gap.weights.part, solution->p.part);
        FOR_BOX (at, common)
            for (int c = 0; c < 3; c++)
                column[i] +=
                    scale * volume_real(&gap.weights, at)[c] * volume_complex(&solution->p, at)[c];
        gap_destroy(&gap);
    }
    parallel_sum(x->task->comm, (double *)column, 2 * count);
    column[x->port] = x->admittance;
}

static Status record_item(Excitation *x, Record *record)
{
    const Scene *scene = x->task->scene;
    record_bool(record, "converged", SHOW_SUMMARY, x->residual <= scene->solver.tolerance);
    record_real(record, "residual", "", SHOW_SUMMARY, x->residual);
    record_integer(record, "iterations", SHOW_SUMMARY, x->iterations);
    record_array(record, "residual_history", "", 0, VALUE_REAL, 1, &x->history_count, x->history);
    VecDestroy(&x->e);
    VecDestroy(&x->p);
    if (scene->ports->count > 1)
        TRY(record_vector(x, x->r, ITEM_RESIDUAL, record));
    VecDestroy(&x->r);

    Solution solution = {0};
    const Status status = solution_create(x->system, scene, &x->u, NULL, &solution);
    if (status == STATUS_OK) {
        record_currents(x, &solution, record);
        if (scene->adaptive_tolerance > 0)
            sketch_record(x->task->comm, &solution.p, record);
        FarField *far = far_field_create(&solution.info, &solution.p);
        far_field_store(far, record, ITEM_FAR_FIELD);
        far_field_destroy(far);
        solution_store(&solution, record);
    }
    solution_destroy(&solution);
    return status;
}

static Status excite(Excitation *x, const Record *partial, Record *record)
{
    TRY(set_up(x, partial));
    const Status status = solve(x);
    if (status == STATUS_STOPPED) {
        record_integer(record, PARTIAL_ITERATIONS, 0, x->iterations);
        TRY(record_vector(x, x->u, PARTIAL_FLUX, record));
    }
    TRY(status);
    return record_item(x, record);
}

Status excite_port(const Task *task, const Survey *survey, int64_t item, const Record *partial,
                   Record *record)
{
    (void)survey;
    Excitation x = {.task = task, .port = (int)item};
    const Status status = excite(&x, partial, record);
    filling_destroy(x.filling);
    VecDestroy(&x.e);
    VecDestroy(&x.u);
    VecDestroy(&x.p);
    VecDestroy(&x.r);
    free(x.history);
    return status;
}
