#include "api/handle.h"

#include "api/refusal.h"
#include "api/startup.h"
#include "base/alloc.h"
#include "base/parallel.h"
#include "base/shared_files.h"

#include <string.h>

VmomStatus vmom_create(MPI_Comm comm, Vmom **vmom)
{
    *vmom = NULL;
    const VmomStatus status = vmom_initialize(comm, 0, NULL);
    if (status != VMOM_OK)
        return status;
    *vmom = NEW(Vmom, 1);
    MPI_Comm_dup(comm, &(*vmom)->comm);
    return VMOM_OK;
}

static void forget_findings(Vmom *vmom)
{
    harvest_release(&vmom->harvest);
    vmom->harvest = (Harvest){0};
    json_decref(vmom->summary);
    free(vmom->summary_text);
    vmom->summary = NULL;
    vmom->summary_text = NULL;
}

static void forget_source(Vmom *vmom)
{
    for (int i = 0; i < vmom->overrides.count; i++)
        free(vmom->overrides.items[i]);
    free(vmom->overrides.items);
    free(vmom->path);
    free(vmom->text);
    vmom->overrides = (Overrides){0};
    vmom->path = vmom->text = NULL;
}

void vmom_destroy(Vmom *vmom)
{
    if (!vmom)
        return;
    solver_destroy(vmom->solver);
    forget_findings(vmom);
    forget_source(vmom);
    scene_destroy(vmom->scene);
    report_destroy(vmom->report);
    MPI_Comm_free(&vmom->comm);
    free(vmom);
}

void vmom_use_file(Vmom *vmom, const char *path)
{
    forget_source(vmom);
    vmom->path = path ? alloc_printf("%s", path) : NULL;
}

void vmom_use_text(Vmom *vmom, const char *text, const char *path)
{
    vmom_use_file(vmom, path ? path : "scene");
    vmom->text = alloc_printf("%s", text ? text : "");
}

static bool is_number(const char *text)
{
    return *text && strspn(text, "0123456789+-.eE") == strlen(text);
}

/* A number replaces the key's last one, so that a long design loop does not pile them up. Other
 * values add to a list or remove from it, and their order matters. */
void vmom_set(Vmom *vmom, const char *key, const char *value)
{
    Overrides *list = &vmom->overrides;
    const size_t length = strlen(key);
    int kept = 0;
    for (int i = 0; i < list->count; i++) {
        char *item = list->items[i];
        const bool same_key = strncmp(item, key, length) == 0 && item[length] == '=';
        if (same_key && (!value || (is_number(value) && is_number(item + length + 1))))
            free(item);
        else
            list->items[kept++] = item;
    }
    list->count = kept;
    if (!value)
        return;
    list->items = alloc_reserve(list->items, &list->capacity, list->count + 1, sizeof(char *));
    list->items[list->count++] = alloc_printf("%s=%s", key, value);
}

void vmom_set_number(Vmom *vmom, const char *key, double value)
{
    /* Jansson writes a decimal point under any locale. */
    json_t *number = json_real(value);
    char *text = number ? json_dumps(number, JSON_ENCODE_ANY) : NULL;
    const size_t length = text ? strlen(text) : 0;
    if (length > 2 && strcmp(text + length - 2, ".0") == 0)
        text[length - 2] = 0;
    vmom_set(vmom, key, text ? text : ".nan");
    free(text);
    json_decref(number);
}

VmomStatus vmom_option(Vmom *vmom, VmomOption option, int value)
{
    if ((int)option < 0 || (int)option >= COUNT_OF(vmom->options))
        return (VmomStatus)BAD_INPUT("there is no option number %d", (int)option);
    if (value < 0)
        return (VmomStatus)BAD_INPUT("option %d must not be negative, got %d", (int)option, value);
    vmom->options[option] = value;
    return VMOM_OK;
}

void vmom_listen(Vmom *vmom, VmomMessageFunction on_message, VmomProgressFunction on_progress,
                 void *context)
{
    const bool leads = parallel_rank(vmom->comm) == 0;
    vmom->on_message = leads ? on_message : NULL;
    vmom->on_progress = leads ? on_progress : NULL;
    vmom->context = context;
}

void vmom_watch(Vmom *vmom, const volatile sig_atomic_t *stop)
{
    vmom->stop = stop;
}

static void pass_message(void *context, ReportLevel level, const char *text)
{
    const Vmom *vmom = context;
    if (vmom->on_message)
        vmom->on_message(vmom->context, level == REPORT_WARNING, text);
}

static void pass_iteration(void *context, const SolveProgress *solve)
{
    Vmom *vmom = context;
    VmomProgress *progress = &vmom->progress;
    if (progress->solve == 0 || solve->iteration < progress->iteration ||
        (solve->iteration == 0 && progress->iteration == 0))
        progress->solve++;
    progress->iteration = solve->iteration;
    progress->residual = solve->residual;
    progress->tolerance = solve->tolerance;
    if (vmom->on_progress)
        vmom->on_progress(vmom->context, progress);
}

Operation operation_begin(Vmom *vmom)
{
    Operation operation = {.vmom = vmom, .plain = newlocale(LC_ALL_MASK, "C", (locale_t)0)};
    operation.host_locale = uselocale(operation.plain);
    operation.host_blas_threads = startup_limit_blas();
    PetscPushErrorHandler(PetscReturnErrorHandler, NULL);
    forget_findings(vmom);
    report_destroy(vmom->report);
    vmom->report = report_create(&(ReportSink){vmom, pass_message, pass_iteration, vmom->stop});
    vmom->progress = (VmomProgress){0};
    return operation;
}

/* Rank 0 has heard everything; the others get what they lack. */
static void share_messages(const Vmom *vmom)
{
    Record *messages = record_create();
    for (int i = 0; parallel_rank(vmom->comm) == 0 && i < report_count(vmom->report); i++) {
        ReportLevel level = REPORT_NOTE;
        const char *text = report_text(vmom->report, i, &level);
        record_bool(messages, text, 0, level == REPORT_WARNING);
    }
    record_broadcast(vmom->comm, 0, messages);
    for (int i = 0; i < record_count(messages); i++) {
        const Entry *entry = record_at(messages, i);
        (entry_value(entry, 0) != 0 ? report_warning : report_note)(vmom->report, "%s",
                                                                    entry->path);
    }
    record_destroy(messages);
}

VmomStatus operation_end(Operation operation, Status status)
{
    Vmom *vmom = operation.vmom;
    share_messages(vmom);
    if (status != STATUS_OK && status != STATUS_NOT_CONVERGED) {
        forget_findings(vmom);
        vmom->summary = refusal_json(error_message(), vmom);
    }
    PetscPopErrorHandler();
    startup_restore_blas(operation.host_blas_threads);
    uselocale(operation.host_locale);
    if (operation.plain)
        freelocale(operation.plain);
    return (VmomStatus)status;
}

Status handle_read_scene(Vmom *vmom, int extra_count, const char *const *extra)
{
    if (!vmom->path)
        return BAD_INPUT("no scene was given; call vmom_use_file or vmom_use_text first");
    const int own = vmom->overrides.count, count = own + extra_count;
    const char **overrides = NEW(const char *, count);
    for (int i = 0; i < count; i++)
        overrides[i] = i < own ? vmom->overrides.items[i] : extra[i - own];
    const FileSource files = files_shared(&vmom->comm);
    Scene *scene = NULL;
    Status status =
        vmom->text
            ? scene_parse(vmom->text, vmom->path, &files, count, overrides, vmom->report, &scene)
            : scene_load(vmom->comm, vmom->path, count, overrides, vmom->report, &scene);
    status = parallel_agree(vmom->comm, status);
    free(overrides);
    scene_destroy(status == STATUS_OK ? vmom->scene : scene);
    if (status == STATUS_OK)
        vmom->scene = scene;
    return status;
}
