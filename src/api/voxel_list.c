#include "api/voxel_list.h"

#include "base/alloc.h"
#include "geometry/voxels.h"
#include "scheme/filling.h"

/* More would take minutes, and make a file that no reader takes. */
#define MOST_CELLS 1e9

static Status write_text(void *file, const char *text, size_t size)
{
    return fwrite(text, 1, size, file) == size ? STATUS_OK : FAILURE("cannot write the voxel list");
}

/* Returns how many materials there are. The background's regions keep the number 0. */
static int number_materials(const Scene *scene, int32_t *numbers, const char **names)
{
    const Material **seen = NEW(const Material *, scene->region_count);
    int count = 0;
    for (int32_t region = 0; region < scene->region_count; region++) {
        const Material *material = scene->region_materials[region];
        if (material == scene->background)
            continue;
        int index = 0;
        while (index < count && seen[index] != material)
            index++;
        if (index == count) {
            seen[count] = material;
            names[count++] = material_name(material);
        }
        numbers[region] = index + 1;
    }
    free(seen);
    return count;
}

Status voxel_list_print(const Scene *scene, Report *report, FILE *file)
{
    const int *cells = scene->grid.cells;
    if ((double)cells[0] * cells[1] * cells[2] > MOST_CELLS)
        return BAD_INPUT("%s: a grid of %d x %d x %d voxels is past the limit of %g for an export",
                         scene->path, cells[0], cells[1], cells[2], MOST_CELLS);
    Filling *filling = NULL;
    TRY(filling_create(scene, scene->frequencies[0], NULL, &filling));
    for (int i = 0; i < scene->body_count; i++)
        if (!voxels_can_hold(filling->raster, i))
            report_warning(report,
                           "%s: a sheet or a wire holds no voxel, and is left out of the list; "
                           "with grid.scheme=voxel it is one layer thick",
                           scene->bodies[i].place);
    int32_t *numbers = NEW(int32_t, scene->region_count);
    const char **names = NEW(const char *, scene->region_count);
    const int count = number_materials(scene, numbers, names);
    const Status status =
        voxels_write(filling->raster, numbers, count, names, &(TextSink){file, write_text});
    free(names);
    free(numbers);
    filling_destroy(filling);
    return status;
}
