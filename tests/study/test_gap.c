#include "study/ports/inspect.h"
#include "support/check.h"

#include <string.h>

#define BAR "{type: cuboid, size: [12, 2, 2], material: pec}"
#define WIRE "{type: cuboid, size: [12, 0, 0], material: pec}"
#define FEED(rest) "{name: feed, direction: x, " rest "}"
#define TURN "rotate: [{axis: z, angle: 37}, {axis: y, angle: 20}]"

typedef struct {
    const char *shapes, *ports;
    const char *words; /* of the warning or the refusal; NULL for none */
    const char *more;
} Case;

/* Lengths are in steps. */
static Status parse(const char *scheme, const Case *given, Scene **scene)
{
    char *text = alloc_printf("units: {length: um, frequency: GHz}\nfrequencies: 300\n"
                              "grid: {step: 1, scheme: %s}\nshapes: [%s]\nports: [%s]\n%s\n",
                              scheme, given->shapes, given->ports, given->more ? given->more : "");
    const Status status = scene_parse(text, "scene.yaml", NULL, 0, NULL, NULL, scene);
    free(text);
    return status;
}

static Status inspect(const Case *given, Report *report)
{
    Scene *scene = NULL;
    Status status = parse("edge", given, &scene);
    if (status == STATUS_OK)
        status = inspect_ports(scene, scene->frequencies[0], report);
    scene_destroy(scene);
    return status;
}

static Gap gap_of(const char *scheme, const Case *given)
{
    Scene *scene = NULL;
    Filling *filling = NULL;
    assert_ok(parse(scheme, given, &scene));
    assert_ok(filling_create(scene, scene->frequencies[0], NULL, &filling));
    const Gap gap = gap_create(filling, 0);
    filling_destroy(filling);
    scene_destroy(scene);
    return gap;
}

static void assert_uniform(const char *scheme, const Case *given, int links, double weight)
{
    Gap gap = gap_of(scheme, given);
    assert_int_equal(gap.links, links);
    FOR_BOX (at, gap.weights.whole)
        if (volume_real(&gap.weights, at)[0] != 0)
            assert_near(volume_real(&gap.weights, at)[0], weight, 1e-14);
    assert_near(gap.norm, sqrt(links) * fabs(weight), 1e-14);
    gap_destroy(&gap);
}

UNIT_TEST(each_row_of_links_shares_one_volt)
{
    assert_uniform("edge", &(Case){BAR, FEED("size: [4, 2, 2]"), NULL, NULL}, 36, 0.25);
    assert_uniform("voxel", &(Case){BAR, FEED("size: [4, 2, 2]"), NULL, NULL}, 16, 0.25);
    assert_uniform("edge", &(Case){BAR, FEED("size: [4.4, 2, 2]"), NULL, NULL}, 36, 0.25);
    assert_uniform("voxel", &(Case){BAR, FEED("size: [3.2, 2, 2]"), NULL, NULL}, 12, 1 / 3.0);
    assert_uniform("edge", &(Case){WIRE, FEED("size: [0, 0, 0]"), NULL, NULL}, 2, 0.5);
    const Case delta = {WIRE, FEED("size: [0, 0, 0], center: [0.3, 0, 0]"), NULL, NULL};
    assert_uniform("edge", &delta, 1, 1);
    assert_uniform("voxel", &delta, 1, 1);
    const Case turned = {WIRE, "{size: [0, 2, 0], direction: y, rotate: [{axis: z, angle: 90}]}",
                         NULL, NULL};
    assert_uniform("edge", &turned, 2, -0.5);
}

UNIT_TEST(a_buried_end_takes_none_of_the_voltage)
{
    const Case monopole = {WIRE
                           ", {type: cuboid, size: [6, 8, 8], center: [-4, 0, 0], material: pec}",
                           FEED("size: [4, 0, 0]"), NULL, NULL};
    assert_uniform("edge", &monopole, 3, 1 / 3.0);
}

/* A path that only ever steps forwards gains the most there is to gain. */
UNIT_TEST(an_oblique_gap_gives_one_volt)
{
    const Case oblique = {"{type: cuboid, size: [20, 3, 3], material: pec, " TURN "}",
                          FEED("size: [3, 3, 3], " TURN), NULL, NULL};
    Gap gap = gap_of("edge", &oblique);
    assert_int_equal(gap.joined_ends, 2);
    assert_false(gap.bypassed);
    const Box box = gap.weights.whole;
    Volume potential = volume_create(box_grow(box, 1), box_grow(box, 1), 1, VALUE_REAL);
    double highest = 0;
    for (int sweep = 0; sweep < 20; sweep++)
        FOR_BOX (at, box)
            for (int c = 0; c < 3; c++) {
                const double weight = volume_real(&gap.weights, at)[c];
                const int next[3] = {at[0] + (c == 0), at[1] + (c == 1), at[2] + (c == 2)};
                const double from = *volume_real(&potential, weight > 0 ? at : next);
                double *to = volume_real(&potential, weight > 0 ? next : at);
                if (weight != 0)
                    *to = fmax(*to, from + fabs(weight));
                highest = fmax(highest, *to);
            }
    assert_near(highest, 1, 1e-12);
    volume_destroy(&potential);
    gap_destroy(&gap);
}

UNIT_TEST(gaps_part_wires_and_strips_at_any_angle)
{
    for (uint64_t trial = 0; trial < 100; trial++) {
        double dice[6];
        for (int i = 0; i < COUNT_OF(dice); i++)
            dice[i] = check_random(10 * trial + i);
        char *place = alloc_printf(
            "%d, 0], center: [%f, %f, %f], rotate: [{axis: x, angle: %f}, {axis: z, angle: %f}, "
            "{axis: y, angle: %f}]",
            trial % 2 ? 2 : 0, dice[0], dice[1], dice[2], 90 * dice[3], 90 * dice[4], 90 * dice[5]);
        char *conductor = alloc_printf("{type: cuboid, material: pec, size: [12, %s}", place);
        char *port = alloc_printf(FEED("size: [0, %s"), place);
        Gap gap = gap_of("edge", &(Case){conductor, port, NULL, NULL});
        if (gap.joined_ends != 2 || gap.bypassed)
            fail_msg("%s", port);
        gap_destroy(&gap);
        free(port);
        free(conductor);
        free(place);
    }
}

UNIT_TEST(doubtful_ports_get_one_warning_and_sound_ones_none)
{
    static const Case cases[] = {
        {BAR, FEED("size: [2, 2, 2]"), NULL, NULL},
        {BAR, FEED("size: [2.000000001, 1.999999999, 2], center: [0, 0, 1e-9]"), NULL, NULL},
        {WIRE, FEED("size: [2, 0, 0]") ", {size: [2, 0, 0], center: [2, 0, 0], direction: x}", NULL,
         NULL},
        {"{type: cuboid, size: [12, 12, 0], material: pec}, "
         "{type: cuboid, size: [2, 8, 2], material: background}",
         FEED("size: [2, 2, 0]"), NULL, NULL},
        {BAR, FEED("size: [2.2, 2, 2]"), "by up to 0.1: its gap has size [2, 2, 2]", NULL},
        {WIRE, FEED("size: [0, 0, 0]"), "snapped", NULL},
        {WIRE, FEED("size: [2, 0, 0], center: [0, 3, 0]"), "'feed' touches no conductor", NULL},
        {WIRE, FEED("size: [2, 0, 0], center: [7, 0, 0]"), "one end only", NULL},
        {BAR, FEED("size: [2, 0, 0]"), "short-circuited", NULL},
        {BAR, FEED("size: [2, 2, 2], material: {eps: 4}"), NULL, NULL},
        {BAR, FEED("size: [2, 2, 1], center: [0, 0, 0.5], material: {eps: 4}"), "short-circuited",
         NULL}};
    for (int i = 0; i < COUNT_OF(cases); i++) {
        Report *report = report_create(NULL);
        assert_ok(inspect(&cases[i], report));
        ReportLevel level = REPORT_NOTE;
        const char *said = report_count(report) > 0 ? report_text(report, 0, &level) : "nothing";
        if (report_count(report) > 1 || !strstr(said, cases[i].words ? cases[i].words : "nothing"))
            fail_msg("%s: got %s", cases[i].ports, said);
        assert_int_equal(level, cases[i].words ? REPORT_WARNING : REPORT_NOTE);
        report_destroy(report);
    }
}

UNIT_TEST(impossible_ports_are_refused_with_the_cause)
{
    static const Case cases[] = {
        {WIRE, FEED("size: [2, 0, 0]") ", " FEED("size: [2, 0, 0], center: [4, 0, 0]"),
         "already named 'feed'", NULL},
        {WIRE, FEED("size: [2, 0, 0]") ", {size: [2, 0, 0], center: [1.9, 0, 0], direction: x}",
         "overlaps port 'feed'", NULL},
        {WIRE, FEED("size: [2, 0, 0]") ", {size: [0, 2, 0], direction: y}", "overlaps", NULL},
        {BAR, FEED("size: [2, 2, 2]") ", {size: [2, 2, 2], center: [0, 2, 0], direction: x}",
         "share unknowns", NULL},
        {BAR, FEED("size: [2, 2, 2], material: vacuum"), "'feed' holds no unknown", NULL},
        {BAR, FEED("size: [2, 2, 2], impedance: [-1, 0]"), "must not be negative", NULL},
        {BAR, FEED("size: [2, 2, 2], voltage: 0"), "nothing is driven", NULL},
        {BAR, FEED("size: [200, 200, 200]"), "at most 1000000 voxels", NULL},
        {BAR, "{size: [2, 2, 2], direction: [1, 1, 0]}", "`rotate` turns a port", NULL},
        {BAR, FEED("size: [2, 2, 2]"), "'feed' lacks the symmetry", "symmetry: {x: magnetic}"},
        {BAR, FEED("size: [2, 2, 2], center: [2, 0, 0]"), "lacks", "symmetry: {x: electric}"}};
    for (int i = 0; i < COUNT_OF(cases); i++)
        assert_refused(inspect(&cases[i], NULL), cases[i].words);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_row_of_links_shares_one_volt),
        cmocka_unit_test(a_buried_end_takes_none_of_the_voltage),
        cmocka_unit_test(an_oblique_gap_gives_one_volt),
        cmocka_unit_test(gaps_part_wires_and_strips_at_any_angle),
        cmocka_unit_test(doubtful_ports_get_one_warning_and_sound_ones_none),
        cmocka_unit_test(impossible_ports_are_refused_with_the_cause)};
    return RUN_TESTS(tests);
}
