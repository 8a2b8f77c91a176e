/* Saved items, as `vmom merge` and a resumed part read them. The first byte picks which, and the
 * scene. */
#include "fuzz/stored.h"

enum { PARTS = 3 }; /* more than the frequencies, so that their items are shared out */

static Vmom *handle_for_part(int scene, int part)
{
    Vmom *vmom = stored_handle(scene);
    vmom_option(vmom, VMOM_PARTS, PARTS);
    vmom_option(vmom, VMOM_PART, part + 1);
    vmom_option(vmom, VMOM_RESUME, 1);
    return vmom;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    for (int i = stored_begin() ? 0 : STORED_SCENES * PARTS; i < STORED_SCENES * PARTS; i++) {
        Vmom *vmom = handle_for_part(i / PARTS, i % PARTS);
        stored_require(vmom, vmom_run(vmom, stored_path("sound", i).text));
    }
    if (size == 0)
        return 0;
    const int scene = data[0] % STORED_SCENES;
    const Path sound = stored_path("sound", scene * PARTS);
    const Path parts[PARTS] = {stored_path("edited", 0), stored_path("sound", scene * PARTS + 1),
                               stored_path("sound", scene * PARTS + 2)};
    stored_copy_and_edit(&sound, &parts[0], data + 1, size - 1);
    Vmom *vmom = handle_for_part(scene, 0);
    vmom_option(vmom, VMOM_FORCE, data[0] < 192);
    if (data[0] >= 192)
        stored_judge(vmom, vmom_run(vmom, parts[0].text));
    else
        stored_judge(vmom, vmom_merge(vmom, PARTS,
                                      (const char *[]){parts[0].text, parts[1].text, parts[2].text},
                                      stored_path("merged", 0).text));
    return 0;
}
