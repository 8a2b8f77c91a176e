#include "solver/operator.h"

#include "base/alloc.h"
#include "base/petsc.h"

/* Works on the arrays of two vectors. */
typedef Status (*Action)(System *system, int choice, const Complex *in, Complex *out);

static Status act(System *system, Action action, int choice, Vec in, Vec out)
{
    const Complex *from = NULL;
    Complex *to = NULL;
    TRY_PETSC(VecGetArrayRead(in, &from));
    TRY_PETSC(VecGetArray(out, &to));
    const Status status = action(system, choice, from, to);
    TRY_PETSC(VecRestoreArray(out, &to));
    TRY_PETSC(VecRestoreArrayRead(in, &from));
    return status;
}

void system_convolve(System *system, Mask *mask, Arithmetic arithmetic, const Complex *in,
                     Complex *out)
{
    toeplitz_prepare(system->toeplitz, mask, arithmetic);
    const Phase phase = phase_begin(system->product_event);
    toeplitz_apply(system->toeplitz, mask, arithmetic, in, out);
    system->totals->operator_s += phase_end(phase);
    system->totals->products++;
}

static Status by_medium(System *system, int matrix, const Complex *in, Complex *out)
{
    return medium_apply(system->medium, matrix, in, 0, out);
}

static Status by_kernel(System *system, int arithmetic, const Complex *in, Complex *out)
{
    system_convolve(system, system->mask, arithmetic, in, out);
    return STATUS_OK;
}

static Status by_operator(System *system, int arithmetic, const Complex *in, Complex *out)
{
    TRY(medium_apply(system->medium, MATRIX_X, in, 0, out));
    system_convolve(system, system->mask, arithmetic, out, out);
    return medium_apply(system->medium, MATRIX_K, in, -1, out);
}

/* K - X T */
static Status by_transpose(System *system, int arithmetic, const Complex *in, Complex *out)
{
    Complex *field = NEW(Complex, system->medium->count);
    system_convolve(system, system->mask, arithmetic, in, field);
    Status status = medium_apply(system->medium, MATRIX_X, field, 0, out);
    free(field);
    return status == STATUS_OK ? medium_apply(system->medium, MATRIX_K, in, -1, out) : status;
}

Status system_apply_k(System *system, Vec u, Vec field)
{
    return act(system, by_medium, MATRIX_K, u, field);
}

Status system_apply_x(System *system, Vec u, Vec p)
{
    return act(system, by_medium, MATRIX_X, u, p);
}

Status system_apply_loss(System *system, Vec u, Vec out)
{
    return act(system, by_medium, MATRIX_LOSS, u, out);
}

Status system_apply_t(System *system, Vec p, Vec field)
{
    return act(system, by_kernel, ARITHMETIC_DOUBLE, p, field);
}

Status system_multiply(System *system, Arithmetic arithmetic, Vec in, Vec out)
{
    return act(system, by_operator, arithmetic, in, out);
}

Status system_residual(System *system, Vec e, Vec u, Vec r, double *norm)
{
    TRY(system_multiply(system, ARITHMETIC_DOUBLE, u, r));
    TRY_PETSC(VecAYPX(r, -1, e));
    return petsc_status(VecNorm(r, NORM_2, norm));
}

static PetscErrorCode shell_multiply(Mat matrix, Vec in, Vec out)
{
    System *system = NULL;
    PetscCall(MatShellGetContext(matrix, &system));
    PETSC_TRY(system_multiply(system, system->arithmetic, in, out));
    return 0;
}

static PetscErrorCode shell_multiply_transpose(Mat matrix, Vec in, Vec out)
{
    System *system = NULL;
    PetscCall(MatShellGetContext(matrix, &system));
    PETSC_TRY(act(system, by_transpose, system->arithmetic, in, out));
    return 0;
}

static Status create_shell(System *system)
{
    const Medium *medium = system->medium;
    if (medium->total > PETSC_MAX_INT)
        return BAD_INPUT(
            "%lld unknowns are more than this PETSc can number; build against one with "
            "64-bit indices",
            (long long)medium->total);
    TRY_PETSC(MatCreateShell(medium->comm, medium->count, medium->count, (PetscInt)medium->total,
                             (PetscInt)medium->total, system, &system->matrix));
    TRY_PETSC(MatShellSetOperation(system->matrix, MATOP_MULT, (void (*)(void))shell_multiply));
    return petsc_status(MatShellSetOperation(system->matrix, MATOP_MULT_TRANSPOSE,
                                             (void (*)(void))shell_multiply_transpose));
}

Status system_create(const SystemInfo *info, Medium *medium, Toeplitz *toeplitz,
                     SolverTotals *totals, System **made)
{
    System *system = NEW(System, 1);
    *system = (System){.info = *info, .medium = medium, .toeplitz = toeplitz, .totals = totals};
    system->product_event = "VmomProduct";
    system->info.unknowns = medium->total;
    system->mask = mask_create(toeplitz, medium->runs, medium->run_count);
    const Status status = create_shell(system);
    if (status != STATUS_OK)
        system_destroy(system);
    *made = status == STATUS_OK ? system : NULL;
    return status;
}

void system_destroy(System *system)
{
    if (!system)
        return;
    (void)MatDestroy(&system->matrix);
    mask_destroy(system->mask);
    medium_destroy(system->medium);
    free(system);
}

SystemInfo system_info_of(MPI_Comm comm, const Scene *scene, double frequency)
{
    return (SystemInfo){.comm = comm,
                        .scheme = scheme_of(scene->scheme),
                        .grid = scene->grid,
                        .lattice = scheme_lattice(scene),
                        .frequency = frequency,
                        .background = scene_background_eps(scene, frequency),
                        .k = scheme_wavenumber(scene, frequency)};
}

const SystemInfo *system_info(const System *system)
{
    return &system->info;
}

Status system_vector(const System *system, Vec *vector)
{
    return petsc_status(MatCreateVecs(system->matrix, vector, NULL));
}
