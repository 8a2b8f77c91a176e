#include "base/alloc.h"
#include "base/parallel.h"
#include "scheme/schemes.h"
#include "toeplitz/toeplitz.h"

const Scheme *scheme_of(SchemeKind kind)
{
    static const Scheme *const schemes[] = {
        [SCHEME_EDGE] = &edge_scheme, [SCHEME_VOXEL] = &voxel_scheme};
    return schemes[kind];
}

/* A node on the grid's face is coupled to the edge that leaves the grid there. */
Box scheme_lattice(const Scene *scene)
{
    return box_grow(grid_box(&scene->grid), scheme_of(scene->scheme)->on_edges ? 1 : 0);
}

Complex scheme_wavenumber(const Scene *scene, double frequency)
{
    return 2 * PI * frequency / SPEED_OF_LIGHT * scene->grid.step *
           csqrt(scene_background_eps(scene, frequency));
}

Volume scheme_table(MPI_Comm comm, const Scheme *scheme, Complex k, Box lattice)
{
    const Box offsets = toeplitz_offsets(lattice, scheme->form);
    const int longest = frame_create(lattice, NULL).axis[ROLE_SLAB];
    Volume table = volume_create(offsets, volume_slab(comm, offsets, longest),
                                 kernel_table_count(scheme->form), VALUE_COMPLEX);
    const Box part = table.part;
    if (box_count(part) == 0)
        return table;
    /* Setting up may call PETSc, which one thread at a time may do. */
    const int threads = parallel_threads();
    void **tables = NEW(void *, threads);
    for (int t = 0; t < threads; t++)
        tables[t] = scheme->tables_create(k);
#pragma omp parallel for collapse(2) num_threads(threads) schedule(static)
    for (int x = part.lo[0]; x < part.lo[0] + part.n[0]; x++)
        for (int y = part.lo[1]; y < part.lo[1] + part.n[1]; y++) {
            void *own = tables[parallel_thread()];
            for (int at[3] = {x, y, part.lo[2]}; at[2] < part.lo[2] + part.n[2]; at[2]++)
                scheme->tables_at(own, at, volume_complex(&table, at));
        }
    for (int t = 0; t < threads; t++)
        scheme->tables_destroy(tables[t]);
    free(tables);
    return table;
}
