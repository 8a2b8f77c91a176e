/* STL files, written here from boxes and spheres. */
#include "support/bodies.h"
#include "support/check.h"

#include "geometry/stl.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static const double ORIGIN[3] = {0}, VOXELS[3] = {0.5, 0.5, 0.5}, EDGES[3] = {0.5, 0, 0};
static const double ASKEW[3] = {0.137, -0.291, 0.402}, TILTED[3] = {23, -41, 67};

typedef enum { OUTWARDS, INWARDS, MIXED } Winding;

typedef struct {
    int count;
    int64_t capacity;
    float (*corners)[3][3];
} Soup;

static void add_triangle(Soup *soup, const double *a, const double *b, const double *c,
                         Winding winding)
{
    soup->corners =
        alloc_reserve(soup->corners, &soup->capacity, soup->count + 1, sizeof *soup->corners);
    const bool turn = winding == INWARDS || (winding == MIXED && soup->count % 3 == 0);
    const double *corners[3] = {a, turn ? c : b, turn ? b : c};
    for (int k = 0; k < 9; k++)
        soup->corners[soup->count][k / 3][k % 3] = (float)corners[k / 3][k % 3];
    soup->count++;
}

/* One face of a box in n by n squares, pushed out to a sphere if a radius is given. */
static void add_face(Soup *soup, const double lo[3], const double hi[3], int face, int n,
                     double radius, Winding winding)
{
    const int a = face / 2, u = (a + 2 - face % 2) % 3, v = 3 - a - u;
    for (int square = 0; square < n * n; square++) {
        double p[4][3];
        for (int k = 0; k < 4; k++) {
            const int i = square / n + (k == 1 || k == 2), j = square % n + k / 2;
            p[k][a] = face % 2 ? hi[a] : lo[a];
            p[k][u] = lo[u] + (hi[u] - lo[u]) * i / n;
            p[k][v] = lo[v] + (hi[v] - lo[v]) * j / n;
            const double scale = radius > 0 ? radius / hypot(hypot(p[k][0], p[k][1]), p[k][2]) : 1;
            for (int c = 0; c < 3; c++)
                p[k][c] *= scale;
        }
        add_triangle(soup, p[0], p[1], p[2], winding);
        add_triangle(soup, p[0], p[2], p[3], winding);
    }
}

static void add_box(Soup *soup, const double lo[3], const double hi[3], Winding winding)
{
    for (int face = 0; face < 6; face++)
        add_face(soup, lo, hi, face, 1, 0, winding);
}

static void add_cube(Soup *soup, double half, Winding winding)
{
    add_box(soup, AT(-half, -half, -half), AT(half, half, half), winding);
}

static void add_ball(Soup *soup, double radius, int n, Winding winding)
{
    for (int face = 0; face < 6; face++)
        add_face(soup, AT(-1, -1, -1), AT(1, 1, 1), face, n, radius, winding);
}

static Bytes as_binary(const Soup *soup)
{
    const size_t size = 84 + 50 * (size_t)soup->count;
    const Bytes file = {NEW(char, (int64_t)size + 2), size};
    memcpy(file.data, "solid but binary", 17);
    memcpy(file.data + 80, &soup->count, 4);
    for (size_t t = 0; t < (size_t)soup->count; t++)
        memcpy(file.data + 96 + 50 * t, soup->corners[t], sizeof *soup->corners);
    return file;
}

/* Reads the soup and empties it. */
static Status read_soup(Soup *soup, double scale, Report *report, Shape **shape)
{
    const Bytes file = as_binary(soup);
    const Status status = stl_read(&file, "part.stl", scale, report, shape);
    free(file.data);
    free(soup->corners);
    *soup = (Soup){0};
    return status;
}

static Shape *shape_of(Soup *soup, double scale)
{
    Shape *shape = NULL;
    assert_ok(read_soup(soup, scale, NULL, &shape));
    return shape;
}

static double volume_of(Shape *shape, const double turns[3])
{
    Bodies bodies = {.reach = 8};
    bodies_add(&bodies, shape, turns ? ASKEW : ORIGIN, turns);
    bodies_rasterise(&bodies);
    const double volume = bodies_volume(&bodies, 0, turns ? EDGES : VOXELS);
    bodies_release(&bodies);
    return volume;
}

UNIT_TEST(a_box_is_a_cuboid_alone_and_among_other_shapes)
{
    for (int mode = 0; mode < 4; mode++) {
        Soup soup = {0};
        add_box(&soup, AT(-0.1, -0.2, -0.3), AT(0.1, 0.2, 0.3), OUTWARDS);
        Bodies bodies[2] = {{.reach = 4}, {.reach = 4}};
        for (int b = 0; b < 2; b++) {
            bodies_add(&bodies[b], b ? shape_of(&soup, 10) : shape_cuboid(AT(2, 4, 6)),
                       mode & 1 ? ASKEW : ORIGIN, mode & 1 ? TILTED : NULL);
            if (mode & 2)
                bodies_add(&bodies[b], shape_sphere(2, PI), AT(1, 1, 0), NULL);
            bodies_rasterise(&bodies[b]);
        }
        bodies_assert_alike(&bodies[0], &bodies[1], 2, VOXELS, 1e-11);
        bodies_assert_alike(&bodies[0], &bodies[1], 2, EDGES, 1e-11);
        bodies_release(&bodies[0]);
        bodies_release(&bodies[1]);
    }
}

UNIT_TEST(bodies_give_their_union_however_they_are_wound)
{
    static const struct {
        double lo[3], hi[3], volume;
    } others[] = {{{2, -2, -2}, {4, 2, 2}, 96},        /* shares a face */
                  {{2, -1, -1}, {4, 1, 1}, 72},        /* stands on a face */
                  {{2, 2, -2}, {3, 3, 2}, 68},         /* shares an edge */
                  {{0.5, 0.5, 0.5}, {3, 3, 3}, 76.25}, /* overlaps */
                  {{-2, -2, -2}, {2, 2, 3}, 80},       /* holds it, and shares its base */
                  {{-2, -2, -2}, {2, 2, 2}, 64}};      /* is the same */
    const Box cases = {.n = {COUNT_OF(others), 9, 2}};
    FOR_BOX (at, cases) {
        const Winding first = at[1] / 3, second = at[1] % 3;
        if (at[0] == 4 && (first != second || first == MIXED))
            continue; /* that is a pocket */
        Soup soup = {0};
        add_cube(&soup, 2, first);
        add_box(&soup, others[at[0]].lo, others[at[0]].hi, second);
        assert_near(volume_of(shape_of(&soup, 1), at[2] ? TILTED : NULL), others[at[0]].volume,
                    1e-7);
    }
}

UNIT_TEST(the_order_of_triangles_does_not_matter)
{
    for (int trial = 0; trial < 20; trial++) {
        Soup soup = {0};
        add_cube(&soup, 2, OUTWARDS);
        add_box(&soup, AT(2, -2, -2), AT(4, 2, 2), trial % 2);
        for (int t = soup.count - 1; t > 0; t--) {
            const int other = (int)(check_random(100 * trial + t) * t);
            float held[3][3];
            memcpy(held, soup.corners[t], sizeof held);
            memcpy(soup.corners[t], soup.corners[other], sizeof held);
            memcpy(soup.corners[other], held, sizeof held);
        }
        assert_near(volume_of(shape_of(&soup, 1), TILTED), 96, 1e-7);
    }
}

UNIT_TEST(a_cavity_stays_a_cavity)
{
    const Winding windings[][2] = {
        {OUTWARDS, INWARDS}, {INWARDS, OUTWARDS}, {MIXED, OUTWARDS}, {OUTWARDS, MIXED}};
    for (int w = 0; w < COUNT_OF(windings); w++) {
        Soup soup = {0};
        add_cube(&soup, 1, OUTWARDS); /* an island in it */
        add_cube(&soup, 2.75, windings[w][1]);
        add_cube(&soup, 3, windings[w][0]);
        assert_near(volume_of(shape_of(&soup, 1), TILTED), 216 - 166.375 + 8, 1e-7);
    }
    Soup soup = {0};
    add_cube(&soup, 3, OUTWARDS);
    add_cube(&soup, 2, OUTWARDS);
    Bodies said = {.report = report_create(NULL)};
    Shape *shape;
    assert_ok(read_soup(&soup, 1, said.report, &shape));
    assert_true(bodies_said(&said, "must face into the cavity"));
    assert_near(volume_of(shape, TILTED), 216, 1e-7);
    bodies_release(&said);
}

UNIT_TEST(a_fine_mesh_keeps_its_volume_and_leaves_no_sliver_at_its_twin)
{
    Soup soup = {0};
    add_ball(&soup, 3, 40, OUTWARDS);
    double volume = 0;
    for (int t = 0; t < soup.count; t++) {
        const float *a = soup.corners[t][0], *b = soup.corners[t][1], *c = soup.corners[t][2];
        for (int i = 0; i < 3; i++)
            volume += a[i] *
                      ((double)b[(i + 1) % 3] * c[(i + 2) % 3] -
                       (double)b[(i + 2) % 3] * c[(i + 1) % 3]) /
                      6;
    }
    assert_near(volume_of(shape_of(&soup, 1), TILTED), volume, 1e-6);

    Bodies bodies = {.reach = 5};
    add_cube(&soup, 4, OUTWARDS);
    add_ball(&soup, 3, 40, INWARDS);
    bodies_add(&bodies, shape_of(&soup, 1), ASKEW, NULL);
    add_ball(&soup, 3, 40, OUTWARDS);
    bodies_add(&bodies, shape_of(&soup, 1), ASKEW, NULL);
    bodies_rasterise(&bodies);
    assert_near(bodies_volume(&bodies, REGION_BACKGROUND, VOXELS), 1728 - 512, 1e-7);
    assert_near(bodies_volume(&bodies, 1, VOXELS), volume, 1e-4);
    bodies_release(&bodies);
}

UNIT_TEST(cracks_are_mended_and_holes_refused)
{
    Soup soup = {0};
    add_cube(&soup, 2, OUTWARDS);
    soup.corners[4][1][0] += 3e-6F;
    add_face(&soup, AT(-2, -2, -2), AT(2, 2, 2), 5, 1, 0, OUTWARDS);
    soup.count--; /* one triangle is now there twice */
    assert_near(volume_of(shape_of(&soup, 1), TILTED), 64, 1e-4);

    for (int face = 0; face < 6; face++)
        add_face(&soup, AT(-2, -2, -2), AT(2, 2, 2), face, 1 + face, 0, OUTWARDS);
    assert_near(volume_of(shape_of(&soup, 1), TILTED), 64, 1e-7);

    Shape *shape;
    add_box(&soup, AT(1, 2, 3), AT(4, 5, 6), OUTWARDS);
    soup.count -= 2;
    assert_refused(read_soup(&soup, 1e-3, NULL, &shape),
                   "4 open edges lie between (1, 2, 6) and (4, 5, 6)");
    add_box(&soup, AT(0, 0, 0), AT(1, 1, 0), OUTWARDS);
    assert_refused(read_soup(&soup, 1, NULL, &shape), "no volume");
}

UNIT_TEST(a_metal_mesh_takes_the_edges_of_the_same_cuboid)
{
    const double halves[][3] = {{0.3, 0.3, 0.7}, {0.5, 0.05, 0.05}, {0.3, 0.4, 0.001}};
    const Box cases = {.n = {COUNT_OF(halves), 4, 1}};
    FOR_BOX (at, cases) {
        const double *h = halves[at[0]];
        Soup soup = {0};
        add_box(&soup, AT(-h[0], -h[1], -h[2]), h, OUTWARDS);
        double offset[3];
        for (int a = 0; a < 3; a++)
            offset[a] = at[1] == a || at[1] == 3 ? 0.5 : 0;
        int32_t *labels[2];
        for (int b = 0; b < 2; b++) {
            Bodies bodies = {.reach = 8, .on_voxels = at[1] == 3};
            bodies_add_metal(&bodies,
                             b ? shape_of(&soup, 10)
                               : shape_cuboid(AT(20 * h[0], 20 * h[1], 20 * h[2])),
                             ORIGIN, NULL);
            bodies_rasterise(&bodies);
            labels[b] = bodies_label(&bodies, offset, true);
            bodies_release(&bodies);
        }
        assert_memory_equal(labels[0], labels[1], sizeof(int32_t) * 18 * 18 * 18);
        free(labels[0]);
        free(labels[1]);
    }
}

UNIT_TEST(a_metal_mesh_with_thin_walls_does_not_leak)
{
    for (int on_voxels = 0; on_voxels < 2; on_voxels++) {
        Soup soup = {0};
        add_ball(&soup, 5, 8, OUTWARDS);
        add_ball(&soup, 4.9, 8, INWARDS);
        Bodies bodies = {.reach = 7, .on_voxels = on_voxels};
        bodies_add_metal(&bodies, shape_of(&soup, 1), ASKEW, NULL);
        bodies_rasterise(&bodies);
        assert_true(bodies_is_sealed(&bodies));
        assert_true(bodies_said(&bodies, "staircase"));
        bodies_release(&bodies);
    }
}

static Status read_text(const char *text, Shape **shape)
{
    const Bytes file = {alloc_printf("%s", text), strlen(text)};
    const Status status = stl_read(&file, "part.stl", 1, NULL, shape);
    free(file.data);
    return status;
}

#define FACET(a, b, c)                                                                             \
    "facet normal 0 0 nan\r\n Outer Loop\r\n\tVERTEX " a "\r\n vertex " b "\r\n vertex " c         \
    "\r\n endloop\r\nENDFACET\r\n"
#define THREE_FACES                                                                                \
    "\xEF\xBB\xBF solid a facet of it\r\n" FACET("0 0 0", "0 3 0", "3 0 0")                        \
        FACET("0 0 0", "3,0 0 0", "0 0 3") FACET("-0 0 0", "0 0 +3E+00", "0 3 0")

UNIT_TEST(text_is_read_as_people_save_it)
{
    Shape *shape;
    assert_ok(read_text(THREE_FACES "endsolid\r\n\r\nsolid\r\n" FACET("3 0 0", "0 3 0", "0 0 3"),
                        &shape));
    assert_near(volume_of(shape, NULL), 4.5, 1e-12);
    assert_refused(read_text(THREE_FACES, &shape), "part.stl: the mesh is open");
    assert_refused(read_text(THREE_FACES FACET("3 0 0", "0 3 inf", "0 0 3"), &shape),
                   "part.stl:26: expected a finite coordinate, got 'inf'");
    assert_refused(read_text(THREE_FACES "facet normal 0 0 1 outer loop vertex 1", &shape),
                   "the file ends");
    assert_refused(read_text("", &shape), "no triangles");
}

UNIT_TEST(a_damaged_binary_file_is_named_as_such)
{
    Soup soup = {0};
    add_cube(&soup, 1, OUTWARDS);
    Bytes file = as_binary(&soup);
    Shape *shape;
    file.size++;
    assert_ok(stl_read(&file, "part.stl", 1, NULL, &shape));
    assert_near(volume_of(shape, NULL), 8, 1e-12);
    file.size -= 60;
    assert_refused(stl_read(&file, "part.stl", 1, NULL, &shape),
                   "counts 12 triangles, but it holds 10");
    free(file.data);
    soup.corners[2][0][1] = NAN;
    assert_refused(read_soup(&soup, 1, NULL, &shape), "triangle 3 has a coordinate");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_box_is_a_cuboid_alone_and_among_other_shapes),
        cmocka_unit_test(bodies_give_their_union_however_they_are_wound),
        cmocka_unit_test(the_order_of_triangles_does_not_matter),
        cmocka_unit_test(a_cavity_stays_a_cavity),
        cmocka_unit_test(a_fine_mesh_keeps_its_volume_and_leaves_no_sliver_at_its_twin),
        cmocka_unit_test(cracks_are_mended_and_holes_refused),
        cmocka_unit_test(a_metal_mesh_takes_the_edges_of_the_same_cuboid),
        cmocka_unit_test(a_metal_mesh_with_thin_walls_does_not_leak),
        cmocka_unit_test(text_is_read_as_people_save_it),
        cmocka_unit_test(a_damaged_binary_file_is_named_as_such),
    };
    return RUN_TESTS(tests);
}
