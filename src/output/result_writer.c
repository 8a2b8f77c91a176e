#include "output/result_writer.h"

#include "base/alloc.h"
#include "base/parallel.h"
#include "base/petsc.h"
#include "output/csv.h"
#include "output/result_file.h"
#include "output/summary.h"
#include "output/touchstone.h"
#include "output/xdmf.h"

enum { LARGE_ARRAY = 4096 };

/* The text formats, which rank 0 writes. Either function may be NULL. */
static const struct {
    Status (*write_result)(Stage *stage, int index, const Record *result);
    Status (*write_run)(Stage *stage, const Findings *findings);
} FORMATS[] = {
    {csv_write_result, csv_write_run},
    {NULL, touchstone_write},
    {NULL, summary_write},
};

struct ResultWriter {
    MPI_Comm comm;
    const Folder *folder;
    const Scene *scene;
    H5Draft draft;
    /* On rank 0 alone: */
    Stage *stage;
    ViewList views;
    bool *added;
    int64_t added_count, added_capacity;
};

static Status begin(ResultWriter *writer)
{
    TRY(stage_create(folder_path(writer->folder), &writer->stage));
    H5File file;
    Status status = h5_create(&writer->draft, RESULT_FORMAT, &file);
    if (status == STATUS_OK)
        status = h5_separate_group(&file, "results");
    if (status == STATUS_OK)
        status = h5_separate_group(&file, VIEWS_GROUP);
    return h5_close(&file, status);
}

Status result_writer_create(MPI_Comm comm, const Folder *folder, const Scene *scene,
                            ResultWriter **writer)
{
    ResultWriter *made = NEW(ResultWriter, 1);
    const char *path = folder_path(folder);
    *made = (ResultWriter){.comm = comm, .folder = folder, .scene = scene};
    made->draft = (H5Draft){alloc_printf("%s/" STAGE_FOLDER "/" RESULT_FILE, path),
                            alloc_printf("%s/" RESULT_FILE, path)};
    const Status status = parallel_agree(comm, parallel_rank(comm) == 0 ? begin(made) : STATUS_OK);
    if (status != STATUS_OK)
        result_writer_destroy(made);
    *writer = status == STATUS_OK ? made : NULL;
    return status;
}

void result_writer_destroy(ResultWriter *writer)
{
    if (!writer)
        return;
    stage_destroy(writer->stage);
    view_list_release(&writer->views);
    free(writer->added);
    free(writer->draft.path);
    free(writer->draft.name);
    free(writer);
}

static Status write_texts(ResultWriter *writer, int index, const Record *result)
{
    writer->added = alloc_reserve(writer->added, &writer->added_capacity, index + 1, sizeof(bool));
    while (writer->added_count <= index)
        writer->added[writer->added_count++] = false;
    if (writer->added[index])
        return STATUS_OK;
    writer->added[index] = true;
    for (int f = 0; f < COUNT_OF(FORMATS); f++)
        if (FORMATS[f].write_result)
            TRY(FORMATS[f].write_result(writer->stage, index, result));
    return STATUS_OK;
}

/* Other entries wait until the end, since a study may still change them. */
static bool is_large(const Entry *entry)
{
    return entry->kind == ENTRY_VOLUME ||
           (entry_count(entry) > LARGE_ARRAY && !(entry->show & SHOW_SUMMARY));
}

static Status write_large(ResultWriter *writer, H5File *file, int index, const Record *result)
{
    const ResultGroup group = result_group(index);
    const Box grid = grid_box(&writer->scene->grid);
    for (int i = 0; i < record_count(result); i++) {
        const Entry *entry = record_at(result, i);
        if (entry->kind == ENTRY_VOLUME && entry->show & SHOW_XDMF &&
            !box_equal(entry->volume.whole, grid))
            return FAILURE("%s is not a volume over the grid", entry->path);
        if (is_large(entry))
            TRY(h5_entry_write(file, group.text, result, i));
    }
    return views_declare(file, index, result, &writer->views);
}

static Status lead(ResultWriter *writer, int index, const Record *result)
{
    TRY(write_texts(writer, index, result));
    bool any_large = false;
    for (int i = 0; i < record_count(result); i++)
        any_large |= is_large(record_at(result, i));
    if (!any_large)
        return STATUS_OK;
    H5File file;
    Status status = h5_extend(&writer->draft, &file);
    if (status == STATUS_OK)
        status = write_large(writer, &file, index, result);
    return h5_close(&file, status);
}

static Status add(ResultWriter *writer, int index, const Record *result)
{
    MPI_Comm comm = writer->comm;
    TRY(parallel_agree(comm, parallel_rank(comm) == 0 ? lead(writer, index, result) : STATUS_OK));
    if (!record_has_volumes(result))
        return STATUS_OK;
    const ResultGroup group = result_group(index);
    H5File file;
    Status status = h5_share(comm, &writer->draft, &file);
    if (status == STATUS_OK)
        status = h5_record_fill_shared(comm, &file, group.text, result);
    if (status == STATUS_OK)
        status = views_fill(comm, &file, index, result);
    return parallel_agree(comm, h5_close(&file, status));
}

Status result_writer_add(ResultWriter *writer, int index, const Record *result)
{
    const Phase phase = phase_begin("VmomOutput");
    const Status status = add(writer, index, result);
    phase_end(phase);
    return status;
}

static Status complete_file(const ResultWriter *writer, const Findings *findings)
{
    H5Texts names = stage_names(writer->stage);
    H5File file;
    Status status = h5_extend(&writer->draft, &file);
    if (status == STATUS_OK)
        status = result_file_complete(&file, findings, &names);
    h5_texts_release(&names);
    return h5_close(&file, status);
}

static Status finish(ResultWriter *writer, const Findings *findings)
{
    for (int i = 0; i < findings->count; i++)
        TRY(write_texts(writer, i, findings->results[i]));
    TRY(xdmf_write(writer->stage, findings, &writer->views));
    for (int f = 0; f < COUNT_OF(FORMATS); f++)
        if (FORMATS[f].write_run)
            TRY(FORMATS[f].write_run(writer->stage, findings));
    TRY(complete_file(writer, findings));
    H5Texts earlier = result_file_companions(folder_path(writer->folder));
    const Status status = stage_commit(writer->stage, &earlier);
    h5_texts_release(&earlier);
    return status;
}

Status result_writer_finish(ResultWriter *writer, const Findings *findings)
{
    const bool leads = parallel_rank(writer->comm) == 0;
    const Phase phase = phase_begin("VmomOutput");
    const Status status =
        parallel_agree(writer->comm, leads ? finish(writer, findings) : STATUS_OK);
    phase_end(phase);
    return status;
}
