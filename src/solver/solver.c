#include "base/alloc.h"
#include "base/parallel.h"
#include "base/petsc.h"
#include "scheme/table_file.h"
#include "solver/cocr.h"
#include "solver/state.h"

#include <string.h>

Status solver_create(MPI_Comm comm, Solver **made)
{
    TRY_PETSC(cocr_register());
    Solver *solver = NEW(Solver, 1);
    MPI_Comm_dup(comm, &solver->comm);
    solver->history = history_create();
    *made = solver;
    return STATUS_OK;
}

void solver_destroy(Solver *solver)
{
    if (!solver)
        return;
    history_destroy(solver->history);
    strategy_destroy(solver->strategy);
    system_destroy(solver->system);
    medium_destroy(solver->surveyed);
    toeplitz_destroy(solver->toeplitz);
    MPI_Comm_free(&solver->comm);
    free(solver->grid_file);
    free(solver->residuals);
    free(solver);
}

static Status load_kernel(Solver *solver, const SystemInfo *info)
{
    const Scene *scene = solver->scene;
    Volume table = {0};
    toeplitz_release(solver->toeplitz);
    if (scene->grid_file) {
        TRY(table_file_read(solver->comm, scene, info->frequency, info->lattice, &table));
    } else {
        table = scheme_table(solver->comm, info->scheme, info->k, info->lattice);
        solver->totals.tables_computed++;
    }
    toeplitz_set_kernel(solver->toeplitz, &table);
    volume_destroy(&table);
    solver->k = info->k;
    free(solver->grid_file);
    solver->grid_file = alloc_printf("%s", scene->grid_file ? scene->grid_file : "");
    return STATUS_OK;
}

static Status ready_kernel(Solver *solver, const SystemInfo *info)
{
    const Frame frame = medium_frame(solver->scene);
    if (!solver->toeplitz || solver->scheme != info->scheme ||
        !frame_equal(&frame, &solver->frame)) {
        toeplitz_destroy(solver->toeplitz);
        solver->toeplitz = toeplitz_create(solver->comm, &frame, info->scheme->form);
        solver->frame = frame;
        solver->scheme = info->scheme;
        solver->k = 0;
        solver->totals.plans_made++;
    }
    /* A file that is named anew is read anew, which is what checks it. */
    const char *file = solver->scene->grid_file;
    if (solver->k == info->k && (!file || strcmp(file, solver->grid_file) == 0))
        return STATUS_OK;
    const Phase phase = phase_begin("VmomKernel");
    const Status status = load_kernel(solver, info);
    solver->totals.kernel_s += phase_end(phase);
    return status;
}

static Status rasterise(Solver *solver, double frequency, Medium **medium)
{
    const Scene *scene = solver->scene;
    if (solver->surveyed && solver->surveyed_fingerprint == scene->fingerprint &&
        frequency == scene->frequencies[0]) {
        *medium = solver->surveyed;
        solver->surveyed = NULL;
        solver->totals.raster_s += solver->surveyed_s;
        return STATUS_OK;
    }
    const Phase phase = phase_begin("VmomRaster");
    Filling *filling = NULL;
    Status status =
        parallel_agree(solver->comm, filling_create(scene, frequency, solver->report, &filling));
    if (status == STATUS_OK)
        status = medium_create(solver->comm, filling, medium);
    filling_destroy(filling);
    solver->totals.raster_s += phase_end(phase);
    return status;
}

Status solver_prepare(Solver *solver, const Scene *scene, double frequency, int64_t solves,
                      Report *report)
{
    const bool same_scene = solver->system && solver->fingerprint == scene->fingerprint;
    solver->scene = scene;
    solver->report = report;
    solver->solves = solves > 1 ? solves : 1;
    if (same_scene && solver->system->info.frequency == frequency)
        return STATUS_OK;

    strategy_destroy(solver->strategy);
    system_destroy(solver->system);
    solver->strategy = NULL;
    solver->system = NULL;
    if (!same_scene) {
        history_clear(solver->history);
        solver->lessons = (Lessons){0};
    }
    solver->fingerprint = scene->fingerprint;
    const SystemInfo info = system_info_of(solver->comm, scene, frequency);
    Medium *medium = NULL;
    TRY(ready_kernel(solver, &info));
    TRY(rasterise(solver, frequency, &medium));
    return system_create(&info, medium, solver->toeplitz, &solver->totals, &solver->system);
}

System *solver_system(Solver *solver)
{
    return solver->system;
}

SolverTotals solver_totals(const Solver *solver)
{
    return solver->totals;
}
