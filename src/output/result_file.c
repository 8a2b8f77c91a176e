#include "output/result_file.h"

#include "base/alloc.h"
#include "base/checksum.h"
#include "base/parallel.h"

#include <limits.h>
#include <stdio.h>

static const char *const MESSAGE_LISTS[] = {[REPORT_NOTE] = "notes", [REPORT_WARNING] = "warnings"};

ResultGroup result_group(int index)
{
    ResultGroup group;
    snprintf(group.text, sizeof group.text, "results/%d", index);
    return group;
}

static Status write_description(H5File *file, const Findings *findings)
{
    Record *record = record_create();
    findings_describe(record, findings->scene, findings->survey);
    double *frequencies = record_array(record, "frequency_hz", "Hz", 0, VALUE_REAL, 1,
                                       &(int64_t){findings->count}, NULL);
    for (int i = 0; i < findings->count; i++)
        frequencies[i] = record_number(findings->results[i], "frequency_hz");
    const Status status = h5_record_write(file, "", record, false);
    record_destroy(record);
    return status;
}

static Status write_shape_names(H5File *file, const Scene *scene)
{
    const int count = findings_shape_count(scene);
    const char **names = NEW(const char *, count);
    for (int i = 0; i < count; i++)
        names[i] = scene->bodies[i].name;
    const Status status = h5_texts_write(file, "shapes/name", count, names);
    free(names);
    return status;
}

static Status write_messages(H5File *file, const Report *report, ReportLevel wanted)
{
    const char **texts = NEW(const char *, report_count(report));
    int count = 0;
    for (int i = 0; i < report_count(report); i++) {
        ReportLevel level = REPORT_NOTE;
        texts[count] = report_text(report, i, &level);
        count += level == wanted;
    }
    const Status status = h5_texts_write(file, MESSAGE_LISTS[wanted], count, texts);
    free(texts);
    return status;
}

/* A group's entries were written at several times, so they are read back. Volumes are left out. */
static Status seal(H5File *file, const char *group)
{
    Record *written = record_create();
    Status status = h5_record_read(file, group, false, written);
    Record *checksum = checksum_of(MPI_COMM_SELF, written, false);
    if (status == STATUS_OK)
        status = h5_record_write(file, group, checksum, false);
    record_destroy(checksum);
    record_destroy(written);
    return status;
}

Status result_file_complete(H5File *file, const Findings *findings, const H5Texts *files)
{
    TRY(write_description(file, findings));
    TRY(write_shape_names(file, findings->scene));
    TRY(write_messages(file, findings->report, REPORT_NOTE));
    TRY(write_messages(file, findings->report, REPORT_WARNING));
    TRY(h5_texts_write(file, "files", files->count, (const char *const *)files->items));
    TRY(h5_record_write(file, "", findings->run, false));
    for (int i = 0; i < findings->count; i++) {
        const ResultGroup group = result_group(i);
        TRY(h5_record_write(file, group.text, findings->results[i], false));
        TRY(seal(file, group.text));
    }
    return seal(file, "");
}

static Status read_list(const char *folder, const char *name, H5Texts *texts)
{
    *texts = (H5Texts){0};
    char *path = alloc_printf("%s/" RESULT_FILE, folder);
    H5File file;
    Status status = h5_open(path, RESULT_FORMAT, &file);
    if (status == STATUS_OK)
        status = h5_texts_read(&file, name, texts);
    status = h5_close(&file, status);
    free(path);
    return status;
}

H5Texts result_file_companions(const char *folder)
{
    /* The caller may be about to return a message of its own, such as that of no convergence. */
    char *message = alloc_printf("%s", error_message());
    H5Texts names;
    if (read_list(folder, "files", &names) != STATUS_OK)
        h5_texts_release(&names);
    error_set("%s", message);
    free(message);
    return names;
}

static Status repeat_messages(const char *folder, Report *report, ReportLevel level)
{
    H5Texts texts;
    const Status status = read_list(folder, MESSAGE_LISTS[level], &texts);
    for (int i = 0; i < texts.count && status == STATUS_OK; i++)
        (level == REPORT_NOTE ? report_note : report_warning)(report, "%s", texts.items[i]);
    h5_texts_release(&texts);
    return status;
}

static Status load_group(MPI_Comm comm, const char *folder, const char *group, bool with_volumes,
                         Record **record)
{
    char *path = alloc_printf("%s/" RESULT_FILE, folder);
    const Status status =
        h5_record_load(comm, path, RESULT_FORMAT, group, with_volumes, false, record);
    free(path);
    return status;
}

Status result_file_load_run(MPI_Comm comm, const char *folder, Report *report, Record **run,
                            int *result_count)
{
    TRY(load_group(comm, folder, "", false, run));
    const Entry *frequencies = record_find(*run, "frequency_hz");
    Status status = STATUS_OK;
    if (!frequencies || entry_count(frequencies) > INT_MAX)
        status = BAD_INPUT("%s/" RESULT_FILE ": is damaged: cannot read frequency_hz", folder);
    else
        *result_count = (int)entry_count(frequencies);
    for (int level = 0; level < COUNT_OF(MESSAGE_LISTS); level++)
        if (status == STATUS_OK && report && parallel_rank(comm) == 0)
            status = repeat_messages(folder, report, (ReportLevel)level);
    status = parallel_agree(comm, status);
    if (status != STATUS_OK) {
        record_destroy(*run);
        *run = NULL;
    }
    return status;
}

Status result_file_load(MPI_Comm comm, const char *folder, int index, bool with_volumes,
                        Record **result)
{
    const ResultGroup group = result_group(index);
    return load_group(comm, folder, group.text, with_volumes, result);
}
