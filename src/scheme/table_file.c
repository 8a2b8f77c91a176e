#include "scheme/table_file.h"

#include "base/checksum.h"
#include "base/h5record.h"
#include "base/parallel.h"
#include "scene/grid_file.h"

#include <stdio.h>

typedef struct {
    char text[32];
} GroupName;

static GroupName group_of(int index)
{
    GroupName name;
    snprintf(name.text, sizeof name.text, "tables/%d", index);
    return name;
}

static Status write_header(const H5Draft *draft, const Scene *scene)
{
    Record *header = grid_file_header(scene);
    H5File file;
    Status status = h5_create(draft, GRID_FILE_FORMAT, &file);
    if (status == STATUS_OK)
        status = h5_record_write(&file, "", header, false);
    if (status == STATUS_OK)
        status = h5_separate_group(&file, "tables");
    record_destroy(header);
    return h5_close(&file, status);
}

static Status declare(const H5Draft *draft, const char *group, const Record *record)
{
    H5File file;
    Status status = h5_extend(draft, &file);
    if (status == STATUS_OK)
        status = h5_record_write(&file, group, record, true);
    return h5_close(&file, status);
}

static Status write_table(MPI_Comm comm, const H5Draft *draft, const Scene *scene, int index)
{
    const Box lattice = scheme_lattice(scene);
    const Complex k = scheme_wavenumber(scene, scene->frequencies[index]);
    Volume table = scheme_table(comm, scheme_of(scene->scheme), k, lattice);
    Record *record = record_create();
    record_array(record, "lattice", "", 0, VALUE_INT64, 1, &(int64_t){3},
                 (int64_t[]){lattice.n[0], lattice.n[1], lattice.n[2]});
    record_volume(record, "table", "", 0, &table);
    checksum_seal(comm, record);
    const GroupName group = group_of(index);
    Status status = parallel_rank(comm) == 0 ? declare(draft, group.text, record) : STATUS_OK;
    status = parallel_agree(comm, status);
    if (status == STATUS_OK)
        status = h5_record_fill(comm, draft, group.text, record);
    record_destroy(record);
    return status;
}

static Status write_all(MPI_Comm comm, const H5Draft *draft, const Scene *scene, Report *report)
{
    TRY(parallel_agree(comm, parallel_rank(comm) == 0 ? write_header(draft, scene) : STATUS_OK));
    for (int i = 0; i < scene->frequency_count; i++) {
        Status status = STATUS_OK;
        if (report_stop_asked(report)) {
            error_set("stopped before %s was complete; nothing was written", draft->name);
            status = STATUS_STOPPED;
        }
        TRY(parallel_agree(comm, status));
        TRY(write_table(comm, draft, scene, i));
    }
    return STATUS_OK;
}

Status table_file_write(MPI_Comm comm, const Scene *scene, const char *path, Report *report)
{
    H5Draft draft = h5_draft_begin(comm, path);
    return h5_draft_end(comm, &draft, write_all(comm, &draft, scene, report));
}

/* Checks the header again, since the file may have been replaced after the scene was read. */
static Status find(const Scene *scene, double frequency, int *index)
{
    GridFile header;
    TRY(grid_file_read(scene->grid_file, &header));
    Status status = grid_file_check(&header, scene);
    *index = grid_file_find(&header, frequency);
    if (status == STATUS_OK && *index < 0)
        status = BAD_INPUT("%s: was not precomputed for the frequency %.10g Hz", scene->grid_file,
                           frequency);
    grid_file_destroy(&header);
    return status;
}

static Status extract(MPI_Comm comm, const Scene *scene, const Record *record, Box lattice,
                      Volume *table)
{
    const Entry *stored = record_find(record, "table"), *size = record_find(record, "lattice");
    bool ok = stored && stored->kind == ENTRY_VOLUME && stored->type == VALUE_COMPLEX &&
              stored->volume.components == kernel_table_count(scheme_of(scene->scheme)->form) &&
              size && entry_count(size) == 3;
    Box whole = ok ? stored->volume.whole : lattice;
    for (int a = 0; a < 3 && ok; a++) {
        const double spare = creal(entry_value(size, a)) - lattice.n[a];
        ok = spare >= 0 && whole.n[a] - spare >= lattice.n[a];
        whole.n[a] -= ok ? (int)spare : 0;
    }
    if (!ok)
        return BAD_INPUT("%s: its tables do not cover this grid; precompute it again",
                         scene->grid_file);
    *table = volume_redistribute(comm, &stored->volume, volume_slab(comm, whole, 0));
    table->whole = whole;
    return STATUS_OK;
}

Status table_file_read(MPI_Comm comm, const Scene *scene, double frequency, Box lattice,
                       Volume *table)
{
    int index = 0;
    TRY(parallel_agree(comm,
                       parallel_rank(comm) == 0 ? find(scene, frequency, &index) : STATUS_OK));
    MPI_Bcast(&index, 1, MPI_INT, 0, comm);
    Record *record = NULL;
    const GroupName group = group_of(index);
    TRY(h5_record_load(comm, scene->grid_file, GRID_FILE_FORMAT, group.text, true, true, &record));
    const Status status = extract(comm, scene, record, lattice, table);
    record_destroy(record);
    return status;
}
