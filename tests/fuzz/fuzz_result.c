/* Results, as `vmom post` and a resumed run read them. The first byte picks which, and the scene.
 */
#include "fuzz/stored.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    for (int scene = stored_begin() ? 0 : STORED_SCENES; scene < STORED_SCENES; scene++) {
        Vmom *vmom = stored_handle(scene);
        vmom_set(vmom, "frequencies", "300");
        stored_require(vmom, vmom_run(vmom, stored_path("sound", scene).text));
    }
    if (size == 0)
        return 0;
    const int scene = data[0] % STORED_SCENES;
    const Path sound = stored_path("sound", scene), edited = stored_path("edited", 0);
    stored_copy_and_edit(&sound, &edited, data + 1, size - 1);
    Vmom *vmom = NULL;
    if (scene == THERMAL || data[0] >= 192) {
        vmom = stored_handle(scene);
        vmom_set(vmom, "frequencies", "300");
        if (scene == THERMAL && data[0] < 192)
            vmom_set(vmom, "thermal.realizations", "12");
        vmom_option(vmom, VMOM_RESUME, 1);
        stored_judge(vmom, vmom_run(vmom, edited.text));
    } else {
        vmom_create(MPI_COMM_WORLD, &vmom);
        vmom_set(vmom, "outputs.far_field.theta", "[30]");
        stored_judge(vmom, vmom_post(vmom, edited.text, NULL));
    }
    return 0;
}
