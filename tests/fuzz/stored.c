#include "fuzz/stored.h"

#include "fuzz/tamper.h"

#include <dirent.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

enum { MOST_EDITS = 4, MOST_FILES = 64 };

#define HEAD                                                                                       \
    "units: {length: mm, frequency: GHz}\nfrequencies: [290, 300]\ngrid: {step: 0.05}\n"           \
    "solver: {max_iterations: 50}\n"
#define BLOCK "shapes: [{type: cuboid, size: [0.1, 0.1, 0.1], material: {eps: 4, eps_loss: 1}}]\n"
#define OUTPUTS                                                                                    \
    "outputs: {far_field: {theta: [0, 60], phi: [0]},\n"                                           \
    "          lines: [{name: axis, from: [0, 0, 0], to: [0, 0, 0.3], points: 3}]}\n"

static const char *const SCENES[STORED_SCENES] = {
    HEAD BLOCK OUTPUTS "plane_wave: [{theta: 180, phi: 0, e_theta: 1}, {theta: 90, e_phi: 1}]\n",
    HEAD OUTPUTS "shapes: [{type: cuboid, size: [0.25, 0, 0], material: pec}]\n"
                 "ports: [{name: a, center: [-0.05, 0, 0], size: [0.05, 0, 0], direction: x},\n"
                 "        {name: b, center: [0.05, 0, 0], size: [0.05, 0, 0], direction: x}]\n",
    HEAD BLOCK "thermal: {temperature: [300, 400], method: monte_carlo, realizations: 8}\n"};

static Path home;

typedef struct {
    int count;
    Path paths[MOST_FILES];
} Files;

static void end(void)
{
    scratch_remove(&home);
    vmom_finalize();
}

bool stored_begin(void)
{
    if (home.text[0])
        return false;
    require(vmom_initialize(MPI_COMM_WORLD, 0, NULL) == VMOM_OK, "the library starts");
    home = scratch_create();
    atexit(end);
    return true;
}

Path stored_path(const char *name, int number)
{
    char numbered[64];
    snprintf(numbered, sizeof numbered, "%s%d", name, number);
    return path_in(&home, numbered);
}

Vmom *stored_handle(int scene)
{
    Vmom *vmom = NULL;
    require(vmom_create(MPI_COMM_WORLD, &vmom) == VMOM_OK, "a handle is made");
    vmom_use_text(vmom, SCENES[scene], stored_path("scene", 0).text);
    return vmom;
}

void stored_judge(Vmom *vmom, VmomStatus status)
{
    if (status != VMOM_NOT_CONVERGED && accepted((Status)status))
        (void)vmom_summary(vmom);
    vmom_destroy(vmom);
}

void stored_require(Vmom *vmom, VmomStatus status)
{
    require(status == VMOM_OK, "a sound file is made");
    vmom_destroy(vmom);
}

static void copy_file(const Path *from, const Path *to)
{
    const FileSource local = files_local();
    Bytes bytes = {0};
    FILE *file = fopen(to->text, "wb");
    require(file && local.read(local.context, from->text, 1 << 24, &bytes) == STATUS_OK &&
                fwrite(bytes.data, 1, bytes.size, file) == bytes.size && fclose(file) == 0,
            "a file is copied");
    free(bytes.data);
}

// NOLINTNEXTLINE(misc-no-recursion)
static void copy_folder(const Path *from, const Path *to, Files *copied)
{
    struct dirent **names = NULL;
    const int count = scandir(from->text, &names, NULL, alphasort);
    mkdir(to->text, 0777);
    for (int i = 0; i < count; free(names[i++])) {
        const char *name = names[i]->d_name, *ending = strrchr(name, '.');
        const Path source = path_in(from, name), target = path_in(to, name);
        struct stat status;
        if (name[0] == '.' || stat(source.text, &status) != 0)
            continue;
        if (S_ISDIR(status.st_mode))
            copy_folder(&source, &target, copied);
        else
            copy_file(&source, &target);
        if (ending && strcmp(ending, ".h5") == 0 && copied->count < MOST_FILES)
            copied->paths[copied->count++] = target;
    }
    free(names);
}

void stored_copy_and_edit(const Path *from, const Path *to, const uint8_t *data, size_t size)
{
    Files files = {0};
    mkdir(to->text, 0777);
    scratch_remove(to);
    copy_folder(from, to, &files);
    require(files.count > 0, "there is a file to edit");
    for (size_t i = 0; i < MOST_EDITS && (i + 1) * sizeof(Edit) <= size && files.count > 0; i++) {
        Edit edit;
        memcpy(&edit, data + i * sizeof edit, sizeof edit);
        tamper(files.paths[edit.file % files.count].text, &edit);
    }
}
