#include "support/scratch.h"

#include "support/check.h"

#include "base/files.h"
#include "base/parallel.h"

#include <dirent.h>
#include <stdio.h>
#include <string.h>

Path scratch_create(void)
{
    Path folder = {""};
    const char *parent = getenv("TMPDIR");
    snprintf(folder.text, sizeof folder.text, "%s/vmom-test-XXXXXX", parent ? parent : "/tmp");
    if (parallel_rank(MPI_COMM_WORLD) == 0)
        assert_non_null(mkdtemp(folder.text));
    MPI_Bcast(&folder, sizeof folder, MPI_BYTE, 0, MPI_COMM_WORLD);
    return folder;
}

static int visit(const Path *folder, void (*action)(const Path *))
{
    DIR *listing = opendir(folder->text);
    int count = 0;
    for (const struct dirent *entry; listing && (entry = readdir(listing));) {
        if (strcmp(entry->d_name, ".") == 0 || strcmp(entry->d_name, "..") == 0)
            continue;
        const Path inner = path_in(folder, entry->d_name);
        if (action)
            action(&inner);
        count++;
    }
    if (listing)
        closedir(listing);
    return count;
}

static void remove_tree(const Path *path)
{
    if (remove(path->text) == 0)
        return;
    visit(path, remove_tree);
    assert_int_equal(remove(path->text), 0);
}

void scratch_remove(const Path *folder)
{
    MPI_Barrier(MPI_COMM_WORLD);
    if (parallel_rank(MPI_COMM_WORLD) == 0)
        remove_tree(folder);
}

Path path_in(const Path *folder, const char *name)
{
    Path path;
    snprintf(path.text, sizeof path.text, "%s/%s", folder->text, name);
    return path;
}

int path_entries(const Path *folder)
{
    MPI_Barrier(MPI_COMM_WORLD);
    const int count = visit(folder, NULL);
    MPI_Barrier(MPI_COMM_WORLD); /* or rank 0 could change the folder while another counts */
    return count;
}

char *path_text(const Path *file)
{
    const FileSource files = files_local();
    Bytes bytes = {0};
    assert_ok(files.read(files.context, file->text, 1 << 30, &bytes));
    return bytes.data;
}
