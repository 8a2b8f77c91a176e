/* ranks: 1 3 */
/* The public API inside a host program that has started MPI and PETSc itself. */
#include "support/check.h"

#include "api/handle.h"
#include "base/parallel.h"

#include <math.h>
#include <string.h>

static const char SCENE[] = "units: {length: {wavelength_at: 300}, frequency: GHz}\n"
                            "frequencies: 300\n"
                            "grid: {step: 0.025, size: [0.2, 0.2, 0.2]}\n"
                            "materials: {glass: {eps: 2}}\n"
                            "shapes: [{type: sphere, radius: 0.08, material: glass}]\n"
                            "plane_wave: {theta: 180, phi: 0, e_theta: 1}\n"
                            "solver: {tolerance: 1.0e-8}\n";
static const char EXTINCTION[] = "cross_sections_m2/extinction";

static Vmom *open_sphere(MPI_Comm comm)
{
    Vmom *vmom = NULL;
    assert_int_equal(vmom_create(comm, &vmom), VMOM_OK);
    vmom_use_text(vmom, SCENE, NULL);
    return vmom;
}

static double extinction_at(Vmom *vmom, double radius)
{
    vmom_set_number(vmom, "shapes[0].radius", radius);
    assert_ok((Status)vmom_run(vmom, NULL));
    assert_int_equal(vmom_result_count(vmom), 1);
    return vmom_number(vmom, 0, EXTINCTION);
}

UNIT_TEST(a_design_loop_keeps_its_tables_and_plans)
{
    Vmom *vmom = open_sphere(MPI_COMM_WORLD);
    const double first = extinction_at(vmom, 0.08);
    const SolverTotals before = solver_totals(vmom->solver);
    const double second = extinction_at(vmom, 0.09);
    assert_near(second / first, pow(0.09 / 0.08, 6), 0.1); /* Rayleigh's law */
    assert_near(extinction_at(vmom, 0.08) / first, 1, 1e-6);
    const SolverTotals after = solver_totals(vmom->solver);
    assert_true(before.tables_computed > 0 && after.products > before.products);
    assert_int_equal(after.tables_computed, before.tables_computed);
    assert_int_equal(after.plans_made, before.plans_made);
    assert_int_equal(vmom->overrides.count, 1);
    vmom_destroy(vmom);
}

UNIT_TEST(parts_of_the_world_work_on_their_own)
{
    MPI_Comm half;
    const int colour = parallel_rank(MPI_COMM_WORLD) % 2;
    MPI_Comm_split(MPI_COMM_WORLD, colour, 0, &half);
    Vmom *apart = open_sphere(half), *alone = open_sphere(MPI_COMM_SELF);
    MPI_Comm_free(&half);
    const double radius = colour ? 0.06 : 0.09;
    assert_near(extinction_at(apart, radius) / extinction_at(alone, radius), 1, 1e-6);
    vmom_destroy(alone);
    vmom_destroy(apart);
}

UNIT_TEST(arrays_volumes_and_the_summary_are_read_from_memory)
{
    Vmom *vmom = open_sphere(MPI_COMM_WORLD);
    const double extinction = extinction_at(vmom, 0.08);
    double cells[3] = {0, 0, -1};
    assert_int_equal(vmom_array(vmom, VMOM_WHOLE_RUN, "grid/cells", cells, 2), 3);
    assert_true(cells[1] == 8 && cells[2] == -1);
    assert_int_equal(vmom_array(vmom, 1, EXTINCTION, NULL, 0), -1);
    assert_true(isnan(vmom_number(vmom, 0, "nothing")));

    int first[3], count[3], numbers = 0;
    const double *field = vmom_volume(vmom, 0, "fields/e", first, count, &numbers);
    assert_true(field && numbers == 6);
    const Box part = {{first[0], first[1], first[2]}, {count[0], count[1], count[2]}};
    const int middle[3] = {4, 4, 4};
    double inside = 0;
    if (box_contains(part, middle))
        inside =
            hypot(field[6 * box_offset(part, middle)], field[6 * box_offset(part, middle) + 1]);
    parallel_sum(MPI_COMM_WORLD, &inside, 1);
    assert_near(inside, 3.0 / (2 + 2), 0.1); /* the static field in a sphere */

    json_t *summary = json_loads(vmom_summary(vmom), 0, NULL);
    double printed = 0;
    json_unpack(summary, "{s[{s{sf}}]}", "results", "cross_sections_m2", "extinction", &printed);
    assert_near(printed, extinction, 0);
    json_decref(summary);
    vmom_destroy(vmom);
}

UNIT_TEST(a_handle_outlives_bad_input_and_a_stop)
{
    Vmom *vmom = open_sphere(MPI_COMM_WORLD);
    vmom_set(vmom, "shapes[0].radious", "1");
    assert_refused((Status)vmom_run(vmom, NULL), "radious");
    assert_int_equal(vmom_result_count(vmom), 0);
    assert_non_null(strstr(vmom_summary(vmom), "\"key\": \"shapes[0].radious\""));
    vmom_set(vmom, "shapes[0].radious", NULL);

    volatile sig_atomic_t stop = parallel_rank(MPI_COMM_WORLD) == parallel_size(MPI_COMM_WORLD) - 1;
    vmom_watch(vmom, &stop);
    assert_int_equal(vmom_run(vmom, NULL), VMOM_STOPPED);
    stop = 0;
    assert_true(extinction_at(vmom, 0.08) > 0);
    assert_refused((Status)vmom_option(vmom, (VmomOption)99, 1), "99");
    vmom_destroy(vmom);
    vmom_destroy(NULL);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_design_loop_keeps_its_tables_and_plans),
        cmocka_unit_test(parts_of_the_world_work_on_their_own),
        cmocka_unit_test(arrays_volumes_and_the_summary_are_read_from_memory),
        cmocka_unit_test(a_handle_outlives_bad_input_and_a_stop),
    };
    return RUN_TESTS(tests);
}
