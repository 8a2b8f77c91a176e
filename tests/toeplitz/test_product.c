/* The FFT product against a dense one, on random kernels and masks.
 * ranks: 1 2 3 7 */
#include "support/check.h"

#include "base/parallel.h"
#include "toeplitz/lengths.h"
#include "toeplitz/toeplitz.h"

#include <math.h>
#include <omp.h>
#include <string.h>

typedef struct {
    Frame frame;
    KernelForm form;
    double filled;
    bool hollow; /* sites lie only near the ends and the middle of each axis */
} Case;

static uint64_t key_of(int stream, int component, const int at[3])
{
    return (((((uint64_t)stream * 8 + component) << 12) + at[0] + 9) * 4096 + at[1] + 9) * 4096 +
           at[2] + 9;
}

static Complex random_value(uint64_t key)
{
    return CMPLX(check_random(2 * key) - 0.5, check_random(2 * key + 1) - 0.5);
}

static Complex table_at(KernelForm form, int table, const int offset[3])
{
    int octant[3], sign = 1;
    for (int a = 0; a < 3; a++) {
        octant[a] = abs(offset[a]);
        if (kernel_parity(form, table, a) < 0)
            sign *= (offset[a] > 0) - (offset[a] < 0);
    }
    return sign * random_value(key_of(1, table, octant));
}

static Complex dense_entry(KernelForm form, int a, int b, const int offset[3])
{
    if (form == KERNEL_DYADIC)
        return table_at(form, kernel_dyadic_table(a, b), offset);
    Complex entry = a == b ? table_at(form, 0, offset) : 0;
    for (int ahead = 0; ahead < 2; ahead++)
        for (int behind = 0; behind < 2; behind++) {
            int moved[3] = {offset[0], offset[1], offset[2]};
            moved[a] += ahead;
            moved[b] -= behind;
            entry -= (ahead == behind ? 1 : -1) * table_at(form, 1, moved);
        }
    return entry;
}

/* The whole field at a site, which is zero off the mask. */
static Complex field_at(const Case *problem, int component, const int at[3])
{
    int kept[3] = {at[0], at[1], at[2]};
    const double weight = frame_fold(&problem->frame, component, kept);
    for (int a = 0; a < 3; a++) {
        const Mirror *mirror = &problem->frame.mirror[a];
        const Box whole = problem->frame.whole;
        if (mirror->active && mirror->sum[component] - kept[a] >= whole.lo[a] + whole.n[a])
            return 0;
        const int from_end = min_int(kept[a] - whole.lo[a], whole.lo[a] + whole.n[a] - 1 - kept[a]);
        if (problem->hollow && from_end > 2 && from_end < whole.n[a] / 2 - 1)
            return 0;
    }
    if (check_random(key_of(2, component, kept)) >= problem->filled)
        return 0;
    return weight * random_value(key_of(3, component, kept));
}

typedef struct {
    int at[3], component;
    Complex value; /* zero ends a list */
} Source;

static Source *list_sources(const Case *problem)
{
    Source *sources = NEW(Source, 3 * box_count(problem->frame.whole) + 1), *next = sources;
    FOR_BOX (at, problem->frame.whole)
        for (int c = 0; c < 3; c++) {
            *next = (Source){{at[0], at[1], at[2]}, c, field_at(problem, c, at)};
            next += next->value != 0;
        }
    return sources;
}

static Complex dense_product(const Case *problem, const Source *source, int a, const int site[3])
{
    Complex sum = 0;
    for (; source->value != 0; source++) {
        const int *at = source->at, offset[3] = {site[0] - at[0], site[1] - at[1], site[2] - at[2]};
        sum += dense_entry(problem->form, a, source->component, offset) * source->value;
    }
    return sum;
}

typedef struct {
    Run *runs;
    int64_t run_count, count;
    Complex *in, *expected;
} Vectors;

static void add_row(const Case *problem, const Source *field, Run row, Vectors *vectors)
{
    const int along = problem->frame.axis[ROLE_LINE];
    bool open = false;
    for (int i = 0; i < problem->frame.kept.n[along]; i++, row.index[along]++) {
        int kept[3] = {row.index[0], row.index[1], row.index[2]};
        const double weight = frame_fold(&problem->frame, row.component, kept);
        const Complex value = field_at(problem, row.component, row.index);
        const bool held = value != 0 && memcmp(kept, row.index, sizeof kept) == 0;
        if (held && !open)
            vectors->runs[vectors->run_count++] = row;
        open = held;
        if (!held)
            continue;
        vectors->runs[vectors->run_count - 1].length++;
        vectors->in[vectors->count] = value / weight;
        vectors->expected[vectors->count++] =
            dense_product(problem, field, row.component, row.index) / weight;
    }
}

static Vectors vectors_create(const Case *problem)
{
    const Frame *frame = &problem->frame;
    const int64_t most = 3 * box_count(frame->whole);
    const int slab = frame->axis[ROLE_SLAB], across = frame->axis[ROLE_ROW];
    Vectors vectors = {NEW(Run, most), 0, 0, NEW(Complex, most), NEW(Complex, most)};
    Source *field = list_sources(problem);
    const Box own = volume_slab(MPI_COMM_WORLD, frame->kept, slab);
    for (int plane = 0; plane < own.n[slab]; plane++)
        for (int c = 0; c < 3; c++)
            for (int r = 0; r < own.n[across]; r++) {
                Run row = {{own.lo[0], own.lo[1], own.lo[2]}, c, 0};
                row.index[slab] += plane;
                row.index[across] += r;
                add_row(problem, field, row, &vectors);
            }
    free(field);
    return vectors;
}

static double relative_error(const Vectors *vectors, const Complex *got)
{
    double sums[2] = {0, 1e-300};
    for (int64_t i = 0; i < vectors->count; i++) {
        sums[0] += abs2(got[i] - vectors->expected[i]);
        sums[1] += abs2(vectors->expected[i]);
    }
    parallel_sum(MPI_COMM_WORLD, sums, 2);
    return sqrt(sums[0] / sums[1]);
}

static void compare_planned(const Case *problem, bool tuned)
{
    const Box offsets = toeplitz_offsets(problem->frame.whole, problem->form);
    Volume tables = volume_create(offsets, volume_slab(MPI_COMM_WORLD, offsets, 1),
                                  kernel_table_count(problem->form), VALUE_COMPLEX);
    FOR_BOX (at, tables.part)
        for (int t = 0; t < tables.components; t++)
            volume_complex(&tables, at)[t] = table_at(problem->form, t, at);
    Toeplitz *toeplitz = toeplitz_create(MPI_COMM_WORLD, &problem->frame, problem->form);
    toeplitz_set_kernel(toeplitz, &tables);
    for (Arithmetic a = 0; a < ARITHMETIC_COUNT && tuned; a++)
        toeplitz_tune(toeplitz, a);
    Vectors vectors = vectors_create(problem);
    Mask *mask = mask_create(toeplitz, vectors.runs, vectors.run_count);
    Complex *out = NEW(Complex, vectors.count);

    /* The second round finds the buffers as the first left them. */
    for (int round = 0; round < 2; round++) {
        toeplitz_apply(toeplitz, mask, ARITHMETIC_SINGLE, vectors.in, out);
        assert_below(relative_error(&vectors, out), 2e-6);
        memcpy(out, vectors.in, (size_t)vectors.count * sizeof(Complex));
        toeplitz_apply(toeplitz, mask, ARITHMETIC_DOUBLE, out, out);
        assert_below(relative_error(&vectors, out), 1e-13);
    }
    free(out);
    mask_destroy(mask);
    free(vectors.runs);
    free(vectors.in);
    free(vectors.expected);
    toeplitz_destroy(toeplitz);
    volume_destroy(&tables);
}

static void compare_once(const Case *problem)
{
    compare_planned(problem, false);
}

/* As on one node, and as between nodes. */
static void compare(const Case *problem)
{
    compare_once(problem);
    setenv("VMOM_SHARED_MEMORY", "0", 1);
    if (parallel_size(MPI_COMM_WORLD) > 1)
        compare_once(problem);
    unsetenv("VMOM_SHARED_MEMORY");
}

static void compare_grid(int nx, int ny, int nz, double filled)
{
    const Frame frame = frame_create((Box){{-1, 0, 2}, {nx, ny, nz}}, NULL);
    compare(&(Case){frame, KERNEL_DYADIC, filled, false});
    compare(&(Case){frame, KERNEL_POTENTIAL, filled, false});
}

UNIT_TEST(odd_prime_flat_and_thin_grids)
{
    static const int sizes[][3] = {{1, 1, 1},   {2, 2, 2},  {5, 7, 3},  {4, 3, 8},
                                   {13, 1, 11}, {1, 1, 37}, {2, 19, 1}, {3, 5, 4}};
    for (int s = 0; s < COUNT_OF(sizes); s++)
        compare_grid(sizes[s][0], sizes[s][1], sizes[s][2], s % 2 ? 1 : 0.6);
}

UNIT_TEST(sparse_and_empty_masks)
{
    compare_grid(23, 9, 17, 0.01);
    compare_grid(41, 5, 6, 0.004);
    compare_grid(3, 4, 5, 0);
}

/* The digits of `choice` in base 3 give each axis no wall, an electric one or a magnetic one. */
static Frame mirrored_frame(const int cells[3], bool edges, int choice)
{
    Mirror walls[3] = {0};
    Box lattice;
    for (int a = 0, rest = choice; a < 3; a++, rest /= 3) {
        lattice.lo[a] = -edges;
        lattice.n[a] = cells[a] + 2 * edges;
        walls[a].active = rest % 3 > 0;
        for (int c = 0; c < 3; c++) {
            walls[a].sum[c] = cells[a] - (!edges || c == a);
            walls[a].sign[c] = (c == a) == (rest % 3 == 1) ? 1 : -1;
        }
    }
    return frame_create(lattice, walls);
}

/* Edges and voxels both, with every choice of walls, through a site and between two. */
UNIT_TEST(mirrors)
{
    for (int choice = 1; choice < 27; choice++) {
        const bool edges = choice % 2;
        const int cells[3] = {2 + choice % 3, choice % 5 ? 3 : 20, 1 + choice % 4};
        compare(&(Case){mirrored_frame(cells, edges, choice),
                        edges ? KERNEL_POTENTIAL : KERNEL_DYADIC, 0.7, false});
    }
}

/* Short by four points and by two, on every axis at once, with and without walls. */
UNIT_TEST(transforms_shorter_than_twice_the_lattice)
{
    static const int sizes[][3] = {{32, 32, 32}, {31, 32, 31}}, choices[] = {0, 0, 5, 14, 16, 19};
    for (int i = 0; i < COUNT_OF(choices); i++) {
        const Frame frame = mirrored_frame(sizes[i % 2], true, choices[i]);
        const ToeplitzCost cost = toeplitz_cost(&frame, KERNEL_POTENTIAL, ARITHMETIC_DOUBLE, 1, 1);
        assert_memory_equal(cost.padded, ((int[3]){64, 64, 64}), sizeof cost.padded);
        compare(&(Case){frame, KERNEL_POTENTIAL, 0.6, true});
    }
}

/* Gives x a role that its length would not earn it. */
static Frame with_x_as(Role role, Frame frame)
{
    for (int a = 0; a < 3; a++)
        frame.axis[(role + a) % 3] = a;
    return frame;
}

/* Each length that is split for FFTW: with room to spare, full, and short by two and four points.
 */
UNIT_TEST(pruned_transforms)
{
    static const int lengths[] = {48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 512};
    static const Role roles[] = {ROLE_SLAB, ROLE_SLAB, ROLE_ROW, ROLE_LINE};
    FOR_BOX (c, ((Box){.n = {COUNT_OF(lengths), 4, COUNT_OF(roles)}})) {
        const int cells[3] = {lengths[c[0]] / 2 - c[1], 1 + (c[2] == 1), 1};
        const Frame frame = with_x_as(roles[c[2]], mirrored_frame(cells, true, (c[0] + c[1]) % 3));
        compare_once(&(Case){frame, KERNEL_POTENTIAL, 0.3, false});
    }
}

/* With no wisdom to go by, FFTW runs its candidates on the buffers that it plans with. The short
 * lines of these lengths take more room than the whole line. */
UNIT_TEST(measured_plans)
{
    static const int lengths[] = {80, 96, 112, 160, 224};
    setenv("VMOM_CACHE", "/dev/null", 1); /* no folder, so nothing is read or kept */
    for (int i = 0; i < COUNT_OF(lengths); i++) {
        const Frame frame = mirrored_frame((int[3]){lengths[i] / 2, 2, 1}, false, 0);
        compare_planned(
            &(Case){with_x_as(i % 2 ? ROLE_ROW : ROLE_LINE, frame), KERNEL_DYADIC, 0.3, false},
            true);
    }
}

/* Strips take every radix, and vectors end and turn to negative frequencies at any lane. Rows of
 * four sites fill a strip, and shorter ones leave the columns to go one by one. */
UNIT_TEST(every_short_length_of_columns_and_rows)
{
    FOR_BOX (c, ((Box){{1, 0, 0}, {65, 2, 3}})) {
        const bool edges = c[1], narrow = c[2] == 1;
        const int cells[3] = {c[0], narrow ? 1 : 4 - 2 * edges, 1};
        const Frame frame = mirrored_frame(cells, edges, (c[0] + c[2]) % 5 % 3);
        compare_once(&(Case){with_x_as(c[2] == 2 ? ROLE_ROW : ROLE_SLAB, frame),
                             edges ? KERNEL_POTENTIAL : KERNEL_DYADIC, 0.3, false});
    }
}

/* Its slots are written past the cache, in both precisions. */
UNIT_TEST(a_grid_larger_than_the_cache)
{
    const Frame frame = with_x_as(ROLE_LINE, frame_create((Box){.n = {1536, 18, 18}}, NULL));
    compare(&(Case){frame, KERNEL_POTENTIAL, 7e-4, false});
}

UNIT_TEST(threads_and_small_messages)
{
    setenv("OMP_NUM_THREADS", "3", 1);
    omp_set_num_threads(3);
    compare_grid(7, 3, 5, 0.5);
    unsetenv("OMP_NUM_THREADS");
    setenv("VMOM_MESSAGE_BYTES", "256", 1);
    compare_grid(7, 3, 9, 0.5);
    unsetenv("VMOM_MESSAGE_BYTES");
}

UNIT_TEST(lengths_are_even_and_tight)
{
    for (int needed = 1; needed < 3000; needed += 7) {
        int lengths[3];
        fast_lengths((int[3]){needed, needed, needed}, false, lengths);
        for (int role = 0; role < 3; role++)
            assert_true(lengths[role] >= needed && lengths[role] % 2 == 0 &&
                        lengths[role] <= fmax(1.3 * needed + 4, 16));
    }
    int lengths[3];
    fast_lengths((int[3]){160, 256, 64}, false, lengths);
    assert_memory_equal(lengths, ((int[3]){160, 256, 64}), sizeof lengths);
    fast_lengths((int[3]){164, 260, 256}, true, lengths);
    assert_memory_equal(lengths, ((int[3]){160, 256, 256}), sizeof lengths);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(odd_prime_flat_and_thin_grids),
                                       cmocka_unit_test(sparse_and_empty_masks),
                                       cmocka_unit_test(mirrors),
                                       cmocka_unit_test(transforms_shorter_than_twice_the_lattice),
                                       cmocka_unit_test(pruned_transforms),
                                       cmocka_unit_test(measured_plans),
                                       cmocka_unit_test(every_short_length_of_columns_and_rows),
                                       cmocka_unit_test(a_grid_larger_than_the_cache),
                                       cmocka_unit_test(threads_and_small_messages),
                                       cmocka_unit_test(lengths_are_even_and_tight)};
    return RUN_TESTS(tests);
}
