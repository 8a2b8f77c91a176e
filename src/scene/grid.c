/* The sections `grid` and `symmetry`, and where the grid ends. */
#include "base/alloc.h"
#include "scene/grid_file.h"
#include "scene/sections.h"

/* All in cells. A step such as 0.0476 for 1/21 leaves a size a little off a whole number. */
static const double ON_PLANE = 1e-9, UNNOTICED = 1e-3, ROUNDING = 0.05;

static Status set_cells(const Node *node, const double cells[3], Grid *grid)
{
    if (!(fmax(cells[0], fmax(cells[1], cells[2])) <= GRID_MAX_AXIS &&
          cells[0] * cells[1] * cells[2] <= GRID_MAX_CELLS))
        return REFUSE(node,
                      "gives %.7g x %.7g x %.7g cells, past the limit of %d along an axis and %g "
                      "in all, and beyond any memory; check the step and the units",
                      cells[0], cells[1], cells[2], GRID_MAX_AXIS, GRID_MAX_CELLS);
    for (int a = 0; a < 3; a++)
        grid->cells[a] = (int)cells[a];
    return STATUS_OK;
}

static Status read_size(Reader *reader, const Node *node)
{
    Scene *scene = reader->scene;
    double size[3] = {0, 0, 0}, cells[3];
    TRY(read_vector(node, REQUIRED | POSITIVE | LENGTH, size));
    bool whole = true;
    for (int a = 0; a < 3; a++) {
        size[a] /= scene->grid.step;
        cells[a] = fmax(1, ceil(size[a] - ROUNDING));
        whole = whole && fabs(cells[a] - size[a]) <= UNNOTICED;
        reader->grid_slack[a] = fmax(0, size[a] - cells[a]) / 2 + UNNOTICED;
    }
    TRY(set_cells(node, cells, &scene->grid));
    if (!whole) {
        char *place = node_place(node);
        report_note(reader->report,
                    "%s: %.6g x %.6g x %.6g steps is not a whole number of voxels, so the grid has "
                    "%.0f x %.0f x %.0f, about the same centre",
                    place, size[0], size[1], size[2], cells[0], cells[1], cells[2]);
        free(place);
    }
    return STATUS_OK;
}

static Status read_keys(Reader *reader, Node *node)
{
    static const char *const schemes[] = {[SCHEME_EDGE] = "edge", [SCHEME_VOXEL] = "voxel", NULL};
    Scene *scene = reader->scene;
    const bool needs_step = !scene->grid_file && scene->study != STUDY_WAVEGUIDE;
    int scheme = scene->scheme;
    TRY(read_number(node_at(node, "step"), (needs_step ? REQUIRED : OPTIONAL) | POSITIVE | LENGTH,
                    &scene->grid.step));
    TRY(read_choice(node_at(node, "scheme"), OPTIONAL, schemes, &scheme));
    TRY(read_bool(node_at(node, "smoothing"), OPTIONAL, &scene->smoothing));
    TRY(read_vector(node_at(node, "center"), LENGTH, reader->grid_center));
    scene->scheme = (SchemeKind)scheme;

    Node *size = node_at(node, "size");
    scene->grid_is_fixed = node_given(size) || scene->grid_file;
    if (node_given(size) && scene->grid.step > 0)
        TRY(read_size(reader, size));
    return refuse_unknown_keys(node, true);
}

/* The file gives the defaults, and then judges what the keys made of them. */
static Status read_with_file(Reader *reader, Node *node, GridFile *header)
{
    Scene *scene = reader->scene;
    Node *file = node_at(node, "file");
    file->incidental = true;
    TRY(read_path(reader, file, &scene->grid_file));
    if (reader->stored)
        *header = (GridFile){.grid = reader->stored->grid, .scheme = reader->stored->scheme};
    else
        TRY(node_blame(file, reader_agree(reader, grid_file_read(scene->grid_file, header))));
    scene->grid = header->grid;
    scene->scheme = header->scheme;
    for (int a = 0; a < 3; a++) {
        reader->grid_center[a] =
            header->grid.origin[a] + header->grid.step * header->grid.cells[a] / 2;
        reader->grid_slack[a] = ROUNDING / 2;
    }
    TRY(read_keys(reader, node));
    return reader->stored ? STATUS_OK : node_blame(file, grid_file_check(header, scene));
}

static Status read_symmetry(Node *node, Wall walls[3])
{
    static const char *const axes[] = {"x", "y", "z"};
    static const char *const kinds[] = {
        [WALL_NONE] = "none", [WALL_ELECTRIC] = "electric", [WALL_MAGNETIC] = "magnetic", NULL};
    if (node_is(node, "none"))
        return STATUS_OK;
    for (int a = 0; a < 3; a++) {
        int kind = WALL_NONE;
        TRY(read_choice(node_at(node, axes[a]), OPTIONAL, kinds, &kind));
        walls[a] = (Wall)kind;
    }
    return refuse_unknown_keys(node, true);
}

Status grid_read(Reader *reader, Node *root)
{
    Node *node = node_at(root, "grid");
    reader->scene->smoothing = true;
    TRY(read_symmetry(node_at(root, "symmetry"), reader->scene->walls));
    if (!node_given(node_at(node, "file")))
        return read_keys(reader, node);
    GridFile header = {0};
    const Status status = read_with_file(reader, node, &header);
    grid_file_destroy(&header);
    return status;
}

static bool is_background(const Scene *scene, const Material *material)
{
    if (material_is_dispersive(material) || material_is_dispersive(scene->background))
        return material == scene->background;
    Complex eps = 0;
    return material_eps(material, scene->frequencies[0], &eps) == STATUS_OK &&
           eps == scene_background_eps(scene, scene->frequencies[0]);
}

/* A body of the background's material only takes away, and needs no room. */
static bool only_subtracts(const Scene *scene, const Body *body)
{
    for (int32_t i = 0; i < shape_region_count(body->shape); i++)
        if (!is_background(scene, scene->region_materials[body->first_region + i]))
            return false;
    return !body->is_port;
}

/* In cells from the grid's centre. */
static void body_bounds(const Reader *reader, const Body *body, double lo[3], double hi[3])
{
    shape_bounds(body->shape, lo, hi);
    for (int a = 0; a < 3; a++) {
        lo[a] = (lo[a] - reader->grid_center[a]) / reader->scene->grid.step;
        hi[a] = (hi[a] - reader->grid_center[a]) / reader->scene->grid.step;
    }
}

static Status check_inside(const Reader *reader, const Body *body)
{
    const Scene *scene = reader->scene;
    double lo[3], hi[3];
    body_bounds(reader, body, lo, hi);
    for (int a = 0; a < 3; a++) {
        const double half = scene->grid.cells[a] / 2.0;
        if (fmax(-lo[a], hi[a]) <= half + reader->grid_slack[a])
            continue;
        const double step = scene->grid.step / scene->length_unit;
        const double middle = reader->grid_center[a] / scene->length_unit;
        return BAD_INPUT(
            "%s: '%s' sticks out of the grid: along %c it reaches from %.7g to %.7g, and "
            "the grid from %.7g to %.7g",
            body->place, body->name, "xyz"[a], middle + lo[a] * step, middle + hi[a] * step,
            middle - half * step, middle + half * step);
    }
    return STATUS_OK;
}

static Status fit(Reader *reader, Node *node)
{
    Scene *scene = reader->scene;
    if (scene->body_count == 0)
        return REFUSE(node, "has no shapes to fit; add `shapes`, or give the grid a `size`");
    bool any_adds = false;
    for (int i = 0; i < scene->body_count; i++)
        any_adds = any_adds || !only_subtracts(scene, &scene->bodies[i]);

    double first[3] = {INFINITY, INFINITY, INFINITY}, last[3] = {-INFINITY, -INFINITY, -INFINITY};
    for (int i = 0; i < scene->body_count; i++) {
        if (any_adds && only_subtracts(scene, &scene->bodies[i]))
            continue;
        double lo[3], hi[3];
        body_bounds(reader, &scene->bodies[i], lo, hi);
        for (int a = 0; a < 3; a++) {
            first[a] = fmin(first[a], floor(lo[a] + ON_PLANE));
            last[a] = fmax(last[a], ceil(hi[a] - ON_PLANE));
        }
    }
    double cells[3];
    for (int a = 0; a < 3; a++) {
        if (scene->walls[a] != WALL_NONE) {
            last[a] = fmax(1, fmax(-first[a], last[a]));
            first[a] = -last[a];
        }
        cells[a] = fmax(1, last[a] - first[a]);
        scene->grid.origin[a] = reader->grid_center[a] + first[a] * scene->grid.step;
    }
    return set_cells(node_at(node, "step"), cells, &scene->grid);
}

Status grid_settle(Reader *reader, Node *root)
{
    Scene *scene = reader->scene;
    Grid *grid = &scene->grid;
    Node *node = node_at(root, "grid");
    if (scene->study == STUDY_WAVEGUIDE || reader->stored) {
        *grid = scene->study == STUDY_WAVEGUIDE ? (Grid){0} : reader->stored->grid;
        return STATUS_OK;
    }
    if (!scene->grid_is_fixed)
        TRY(fit(reader, node));
    for (int a = 0; a < 3; a++) {
        if (scene->grid_is_fixed)
            grid->origin[a] = reader->grid_center[a] - grid->step * grid->cells[a] / 2;
        if (fabs(grid->origin[a]) > GRID_FARTHEST * grid->step)
            return REFUSE(node, "lies more than the limit of %g steps from the origin",
                          GRID_FARTHEST);
    }
    for (int i = 0; scene->grid_is_fixed && i < scene->body_count; i++)
        if (!only_subtracts(scene, &scene->bodies[i]))
            TRY(check_inside(reader, &scene->bodies[i]));
    return STATUS_OK;
}
