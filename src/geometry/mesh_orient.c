/* Tells bodies from cavities. Each closed surface, or shell, is first made to face outwards. It is
 * a cavity if it lies wholly within a body, unless the file clearly winds the two the same way. */
#include "geometry/mesh.h"

#include "base/alloc.h"

typedef struct {
    int32_t first, end; /* of its triangles in `order` */
    double volume;
    int given;      /* 1 if the file has it face outwards, -1 inwards, and 0 if it has both */
    int32_t parent; /* the smallest shell around it, or -1 */
    int role;       /* 1 for a body, -1 for a cavity, and 0 until known */
} Shell;

typedef struct {
    Triangles *mesh;
    int32_t *mates; /* of each side, on the neighbouring triangle */
    bool *shared;   /* whether a triangle has a side with more than one neighbour */
    int32_t *shell_of, *order;
    bool *turned;
    int32_t count;
    int64_t capacity;
    Shell *shells;
} Survey;

static bool rises(const Triangles *mesh, int32_t side)
{
    return mesh->corners[side / 3][side % 3] < mesh->corners[side / 3][(side + 1) % 3];
}

static bool is_balanced(const Triangles *mesh, const MeshSide *sides)
{
    for (int32_t first = 0, end; first < 3 * mesh->count; first = end) {
        end = mesh_sides_end(mesh, sides, first);
        int32_t rising = 0;
        for (int32_t s = first; s < end; s++)
            rising += rises(mesh, sides[s].number);
        if (2 * rising != end - first)
            return false;
    }
    return true;
}

/* Where bodies share a side, the order of the file tells which triangles belong together. If the
 * winding can be trusted, a side is also paired only with one that runs the other way. */
static void find_mates(Survey *survey)
{
    const Triangles *mesh = survey->mesh;
    MeshSide *sides = mesh_sides(mesh);
    const bool trusted = is_balanced(mesh, sides);
    for (int32_t first = 0, end; first < 3 * mesh->count; first = end) {
        end = mesh_sides_end(mesh, sides, first);
        for (int32_t s = first, other = first; s < end; s++) {
            const int32_t side = sides[s].number;
            survey->shared[side / 3] |= end - first > 2;
            if (trusted ? !rises(mesh, side) : (s - first) % 2 == 1)
                continue;
            while (trusted ? rises(mesh, sides[other].number) : other <= s)
                other++;
            const int32_t mate = sides[other++].number;
            survey->mates[side] = mate;
            survey->mates[mate] = side;
        }
    }
    free(sides);
}

/* Spreads from a triangle to all that hang together with it, and notes which must turn to agree. */
static Status grow_shell(Survey *survey, int32_t seed, Shell *shell)
{
    const Triangles *mesh = survey->mesh;
    survey->order[shell->end++] = seed;
    survey->shell_of[seed] = survey->count;
    for (int32_t i = shell->first; i < shell->end; i++) {
        const int32_t t = survey->order[i];
        for (int32_t side = 3 * t; side < 3 * t + 3; side++) {
            const int32_t mate = survey->mates[side], next = mate / 3;
            const bool turn = survey->turned[t] != (rises(mesh, side) == rises(mesh, mate));
            if (survey->shell_of[next] < 0) {
                survey->shell_of[next] = survey->count;
                survey->turned[next] = turn;
                survey->order[shell->end++] = next;
            } else if (survey->turned[next] != turn) {
                const double *p = triangles_corner(mesh, t, side % 3);
                return BAD_INPUT("the surface through (%g, %g, %g), in the file's units, has no "
                                 "inside and outside: it passes through itself",
                                 p[0], p[1], p[2]);
            }
        }
    }
    return STATUS_OK;
}

static void turn_over(Triangles *mesh, int32_t t)
{
    const int32_t held = mesh->corners[t][1];
    mesh->corners[t][1] = mesh->corners[t][2];
    mesh->corners[t][2] = held;
}

static void face_outwards(Survey *survey, Shell *shell)
{
    Triangles *mesh = survey->mesh;
    const double *origin = triangles_corner(mesh, survey->order[shell->first], 0);
    double volume = 0, total = 0, agreeing = 0;
    for (int32_t i = shell->first; i < shell->end; i++) {
        const int32_t t = survey->order[i];
        double area[3], arm[3];
        triangles_area(mesh, t, area);
        vector_minus(triangles_corner(mesh, t, 0), origin, arm);
        const double sign = survey->turned[t] ? -1 : 1, size = sqrt(vector_dot(area, area));
        volume += sign * vector_dot(area, arm) / 6;
        total += size;
        agreeing += sign * size;
    }
    for (int32_t i = shell->first; i < shell->end; i++)
        if (survey->turned[survey->order[i]] != (volume < 0))
            turn_over(mesh, survey->order[i]);
    shell->volume = fabs(volume);
    shell->given = fabs(agreeing) < 0.8 * total ? 0 : (agreeing > 0) == (volume > 0) ? 1 : -1;
}

static Status find_shells(Survey *survey)
{
    const Triangles *mesh = survey->mesh;
    for (int32_t t = 0; t < mesh->count; t++)
        survey->shell_of[t] = -1;
    int32_t done = 0;
    double volume = 0;
    for (int32_t t = 0; t < mesh->count; t++) {
        if (survey->shell_of[t] >= 0)
            continue;
        Shell shell = {.first = done, .end = done, .parent = -1};
        TRY(grow_shell(survey, t, &shell));
        face_outwards(survey, &shell);
        survey->shells =
            alloc_reserve(survey->shells, &survey->capacity, survey->count + 1, sizeof shell);
        survey->shells[survey->count++] = shell;
        done = shell.end;
        volume += shell.volume;
    }
    const Bounds bounds = mesh_bounds(mesh);
    if (mesh->count == 0 ||
        !(volume > 1e-14 * pow(bounds_width(&bounds, bounds_longest_axis(&bounds)), 3)))
        return BAD_INPUT("the mesh encloses no volume");
    return STATUS_OK;
}

/* The shells that have held every point tried so far. */
typedef struct {
    int32_t count;
    int32_t *shells;
    int32_t *winding; /* for each shell, and zero between tries */
    int32_t *seen;    /* for each point of the mesh, one more than the last shell that tried it */
} Holders;

static void try_point(const Survey *survey, int32_t own, const double point[3], bool first,
                      Holders *holders)
{
    /* Shells met by the ray are listed after the holders, once each time their count leaves zero.
     */
    int32_t *met = holders->shells + holders->count, met_count = 0;
    BvhSearch search;
    triangles_search_ray(survey->mesh, point, &search);
    for (int32_t t; bvh_next(&search, &t);) {
        const int32_t other = survey->shell_of[t];
        if (survey->shells[other].volume <= survey->shells[own].volume * (1 + 1e-9))
            continue;
        const int pierced = triangles_pierced(survey->mesh, t, point);
        if (pierced != 0 && holders->winding[other] == 0)
            met[met_count++] = other;
        holders->winding[other] += pierced;
    }
    int32_t kept = 0;
    for (int32_t i = 0; i < (first ? met_count : holders->count); i++) {
        const int32_t other = holders->shells[i];
        if (holders->winding[other] != 0)
            holders->shells[kept++] = other;
        holders->winding[other] = 0;
    }
    for (int32_t i = 0; i < met_count; i++)
        holders->winding[met[i]] = 0;
    holders->count = kept;
}

/* Tries a point just inside the shell at each of its corners. */
static void find_parent(Survey *survey, int32_t own, Holders *holders)
{
    const Triangles *mesh = survey->mesh;
    Shell *shell = &survey->shells[own];
    holders->count = 0;
    bool first = true;
    for (int32_t i = 3 * shell->first; i < 3 * shell->end && (first || holders->count > 0); i++) {
        const int32_t t = survey->order[i / 3], corner = mesh->corners[t][i % 3];
        double normal[3], point[3];
        triangles_area(mesh, t, normal);
        const double size = sqrt(vector_normalise(normal));
        if (holders->seen[corner] == own + 1 || size == 0)
            continue;
        holders->seen[corner] = own + 1;
        vector_between(triangles_corner(mesh, t, (i + 1) % 3),
                       triangles_corner(mesh, t, (i + 2) % 3), 0.5, point);
        vector_between(mesh->points[corner], point, 1e-3, point);
        for (int a = 0; a < 3; a++)
            point[a] -= 1e-5 * size * normal[a];
        try_point(survey, own, point, first, holders);
        first = false;
    }
    for (const int32_t *other = holders->shells; other < holders->shells + holders->count; other++)
        if (shell->parent < 0 ||
            survey->shells[*other].volume < survey->shells[shell->parent].volume)
            shell->parent = *other;
}

/* Returns whether the shell is a body hidden within another. Its parent's role must be known. */
static bool decide_role(Survey *survey, Shell *shell)
{
    const Shell *parent = shell->parent < 0 ? NULL : &survey->shells[shell->parent];
    const bool in_body = parent && parent->role > 0;
    const bool hidden = in_body && shell->given * parent->given > 0;
    shell->role = in_body && !hidden ? -1 : 1;
    for (int32_t i = shell->first; shell->role < 0 && i < shell->end; i++)
        turn_over(survey->mesh, survey->order[i]);
    return hidden;
}

static void find_cavities(Survey *survey, const char *path, Report *report)
{
    Triangles *mesh = survey->mesh;
    Holders holders = {0, NEW(int32_t, (int64_t)survey->count + mesh->count),
                       NEW(int32_t, survey->count), NEW(int32_t, mesh->point_count)};
    triangles_index(mesh);
    for (int32_t s = 0; s < survey->count; s++)
        find_parent(survey, s, &holders);
    bvh_destroy(mesh->index);
    mesh->index = NULL;

    int32_t *waiting = holders.shells, hidden = 0;
    for (int32_t s = 0; s < survey->count; s++) {
        int32_t count = 0;
        for (int32_t up = s; up >= 0 && survey->shells[up].role == 0;
             up = survey->shells[up].parent)
            waiting[count++] = up;
        while (count > 0)
            hidden += decide_role(survey, &survey->shells[waiting[--count]]);
    }
    if (hidden > 0)
        report_warning(report,
                       "%s: closed surfaces that lie within a body and face outwards as it does "
                       "are filled (%d here); a cavity's triangles must face into the cavity",
                       path, hidden);
    free(holders.shells);
    free(holders.winding);
    free(holders.seen);
}

Status mesh_orient(Triangles *mesh, const char *path, Report *report, int32_t *shells)
{
    Survey survey = {.mesh = mesh,
                     .mates = NEW(int32_t, 3 * (int64_t)mesh->count),
                     .shared = NEW(bool, mesh->count),
                     .shell_of = shells,
                     .order = NEW(int32_t, mesh->count),
                     .turned = NEW(bool, mesh->count)};
    find_mates(&survey);
    const Status status = find_shells(&survey);
    if (status == STATUS_OK && survey.count > 1)
        find_cavities(&survey, path, report);
    for (int32_t t = 0; t < mesh->count; t++)
        shells[t] = survey.shared[t] ? -1 : shells[t];
    free(survey.mates);
    free(survey.shared);
    free(survey.order);
    free(survey.turned);
    free(survey.shells);
    return status;
}
