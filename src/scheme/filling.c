#include "scheme/filling.h"

#include "base/alloc.h"
#include "scene/ports.h"
#include "scheme/labels.h"

static void *before_first(void *items, size_t size)
{
    return (char *)items - size;
}

static Status fill_regions(Filling *filling, double frequency)
{
    const Scene *scene = filling->scene;
    const Complex background = scene_background_eps(scene, frequency);
    scene_region_eps(scene, frequency, filling->eps);
    filling->eps[REGION_BACKGROUND] = filling->inverse[REGION_BACKGROUND] = 1;
    filling->body[REGION_BACKGROUND] = LABEL_BACKGROUND;
    for (int32_t r = 0; r < scene->region_count; r++) {
        Complex *eps = &filling->eps[r];
        filling->body[r] = (int16_t)scene_region_body(scene, r);
        if (!eps_is_pec(*eps)) {
            *eps = *eps == background ? 1 : *eps / background;
            if (cabs(*eps) < 1e-9)
                return BAD_INPUT(
                    "%s: its permittivity is zero at %g Hz, which has no inverse; give "
                    "it some loss",
                    scene->bodies[filling->body[r]].place, frequency);
            filling->inverse[r] = 1 / *eps;
        }
        filling->conductor[r] =
            eps_is_conductor(*eps) || (*eps != 1 && ports_thin_body(scene, filling->body[r]));
    }
    return STATUS_OK;
}

static void find_films(Filling *filling)
{
    for (int32_t r = 0; r < filling->scene->region_count; r++)
        if (filling->conductor[r] && filling->inverse[r] != 0 &&
            !filling->scene->bodies[filling->body[r]].is_port)
            filling->film[r] = raster_film_thickness(filling->raster, filling->body[r]);
}

Status filling_create(const Scene *scene, double frequency, Report *report, Filling **filling)
{
    const int64_t slots = (int64_t)scene->region_count + 1;
    Filling *made = NEW(Filling, 1);
    *made = (Filling){.scene = scene,
                      .scheme = scheme_of(scene->scheme),
                      .eps = NEW(Complex, slots) + 1,
                      .inverse = NEW(Complex, slots) + 1,
                      .conductor = NEW(bool, slots) + 1,
                      .film = NEW(double, slots) + 1,
                      .body = NEW(int16_t, slots) + 1,
                      .shapes = NEW(const Shape *, scene->body_count),
                      .names = NEW(const char *, scene->body_count)};
    for (int b = 0; b < scene->body_count; b++) {
        made->shapes[b] = scene->bodies[b].shape;
        made->names[b] = scene->bodies[b].place;
    }
    const RasterInput input = {.shape_count = scene->body_count,
                               .shapes = made->shapes,
                               .names = made->names,
                               .conductor = made->conductor,
                               .grid = scene->grid,
                               .smoothing = scene->smoothing,
                               .on_edges = made->scheme->on_edges};
    Status status = fill_regions(made, frequency);
    if (status == STATUS_OK)
        status = raster_create(&input, report, &made->raster);
    if (status == STATUS_OK)
        find_films(made);
    else
        filling_destroy(made);
    *filling = status == STATUS_OK ? made : NULL;
    return status;
}

void filling_destroy(Filling *filling)
{
    if (!filling)
        return;
    raster_destroy(filling->raster);
    free(before_first(filling->eps, sizeof(Complex)));
    free(before_first(filling->inverse, sizeof(Complex)));
    free(before_first(filling->conductor, sizeof(bool)));
    free(before_first(filling->film, sizeof(double)));
    free(before_first(filling->body, sizeof(int16_t)));
    free(filling->shapes);
    free(filling->names);
    free(filling);
}

/* Adds Re(g g^H) to a tensor, for g the mean gradient of eps, and returns |g|^2. */
static double add_gradient(const Filling *filling, const Mix *mix, double tensor[3][3])
{
    Complex g[3] = {0};
    for (int p = 0; p < mix->count; p++)
        for (int a = 0; a < 3; a++)
            g[a] += (filling->eps[mix->parts[p].region] - 1) * mix->parts[p].gradient[a];
    for (int a = 0; a < 3; a++)
        for (int b = 0; b < 3; b++)
            tensor[a][b] += creal(g[a] * conj(g[b]));
    return abs2(g[0]) + abs2(g[1]) + abs2(g[2]);
}

/* One surface has a gradient of at least twice the spread of eps. The two faces of a layer thinner
 * than the cell cancel instead, and then cubes that hold one face each give the normal. Their share
 * grows from nothing, so that K stays continuous. */
static void find_normal(const Filling *filling, const double centre[3], const Mix *mix,
                        double spread, double nn[3][3])
{
    double trace = add_gradient(filling, mix, nn);
    const double lacking = spread * spread - trace;
    if (lacking > 0) {
        double around[3][3] = {{1e-12 * lacking}, {0, 1e-12 * lacking}, {0, 0, 1e-12 * lacking}};
        double found = 3e-12 * lacking;
        for (int side = 0; side < 12; side++) {
            double moved[3] = {centre[0], centre[1], centre[2]};
            moved[side / 4] += (side % 2 ? 1 : -1) * (side % 4 < 2 ? 0.4 : 0.8);
            Mix other;
            raster_mix(filling->raster, moved, &other);
            found += add_gradient(filling, &other, around);
        }
        for (int a = 0; a < 3; a++)
            for (int b = 0; b < 3; b++)
                nn[a][b] += around[a][b] * lacking / found;
        trace += lacking;
    }
    for (int a = 0; a < 3; a++)
        for (int b = 0; b < 3; b++)
            nn[a][b] /= trace;
}

static int leading_body(const Filling *filling, const Mix *mix)
{
    int body = 0;
    double most = -1;
    for (int p = 0; p < mix->count; p++) {
        const int32_t region = mix->parts[p].region;
        const Complex eps = filling->eps[region];
        const double share =
            mix->parts[p].fraction * (fabs(cimag(eps)) + 1e-30 * sqrt(abs2(eps - 1)));
        if (region != REGION_BACKGROUND && share > most) {
            most = share;
            body = filling->body[region];
        }
    }
    return body;
}

Complex filling_mean_inverse(const Filling *filling, const double centre[3])
{
    Mix mix;
    raster_mix(filling->raster, centre, &mix);
    Complex mean = 0;
    for (int p = 0; p < mix.count; p++)
        mean += mix.parts[p].fraction * filling->inverse[mix.parts[p].region];
    return mean;
}

Cell filling_cell(const Filling *filling, const double centre[3])
{
    Mix mix;
    raster_mix(filling->raster, centre, &mix);
    const int32_t first = mix.parts[0].region;
    Complex mean = 0, mean_inverse = 0;
    int largest = 0;
    bool pure = true;
    for (int p = 0; p < mix.count; p++) {
        const int32_t region = mix.parts[p].region;
        mean += mix.parts[p].fraction * filling->eps[region];
        mean_inverse += mix.parts[p].fraction * filling->inverse[region];
        pure = pure && filling->eps[region] == filling->eps[first];
        largest = mix.parts[p].fraction > mix.parts[largest].fraction ? p : largest;
    }
    if (pure) {
        const Complex k = filling->inverse[first];
        return (Cell){.diagonal = {k, k, k}, .label = filling->body[mix.parts[largest].region]};
    }
    double spread = 1e-100, nn[3][3] = {{0}};
    for (int p = 0; p < mix.count; p++)
        spread += mix.parts[p].fraction * sqrt(abs2(filling->eps[mix.parts[p].region] - mean));
    find_normal(filling, centre, &mix, spread, nn);

    const Complex tangential = 1 / mean, excess = mean_inverse - tangential;
    Cell cell = {.label = label_of_mixture(leading_body(filling, &mix))};
    for (int a = 0; a < 3; a++) {
        cell.diagonal[a] = tangential + excess * nn[a][a];
        cell.cross[a] = excess * nn[(a + 1) % 3][(a + 2) % 3];
    }
    return cell;
}

Complex filling_film(const Filling *filling, int32_t region, const double site[3], int component)
{
    const Complex around = 1 / filling_cell(filling, site).diagonal[component];
    return 1 / (around + filling->film[region] * (filling->eps[region] - around));
}
