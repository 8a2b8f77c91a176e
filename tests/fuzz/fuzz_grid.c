/* Precomputed grids. The first byte picks the scheme. */
#include "fuzz/stored.h"

#include <sys/stat.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const schemes[] = {"edge", "voxel"};
    for (int s = stored_begin() ? 0 : 2; s < 2; s++) {
        const Path folder = stored_path("sound", s);
        Vmom *vmom = stored_handle(SCATTERING);
        mkdir(folder.text, 0777);
        vmom_set(vmom, "grid.scheme", schemes[s]);
        stored_require(vmom, vmom_precompute(vmom, path_in(&folder, "grid.h5").text));
    }
    if (size == 0)
        return 0;
    const Path sound = stored_path("sound", data[0] % 2), edited = stored_path("edited", 0);
    stored_copy_and_edit(&sound, &edited, data + 1, size - 1);
    Vmom *vmom = stored_handle(SCATTERING);
    vmom_set(vmom, "grid", "{file: edited0/grid.h5}");
    vmom_set(vmom, "outputs", "{fields: false}");
    stored_judge(vmom, vmom_run(vmom, NULL));
    return 0;
}
