/* Entries of the refractiveindex.info database. Only their key DATA holds optical data. */
#include "base/alloc.h"
#include "base/text.h"
#include "scene/material_file.h"
#include "scene/values.h"

#include <string.h>

/* Its numbers are text with blanks between, which a hand may have turned into a list. */
static Status read_spaced(Node *node, int least, int most, double *values)
{
    int count = 0;
    TRY(read_list(node, REQUIRED, most));
    for (int i = 0; i < node_count(node); i++) {
        const char *at = NULL;
        TRY(read_text(node_item(node, i), REQUIRED, &at));
        for (size_t length = 0; *(at += strspn(at, " \t\n")); at += length) {
            length = strcspn(at, " \t\n");
            if (count == most)
                return REFUSE(node, "must have at most %d numbers", most);
            if (!text_number(at, length, &values[count++]))
                return REFUSE(node, "must be finite numbers with decimal points, got '%.*s'",
                              length < 40 ? (int)length : 40, at);
        }
    }
    return count >= least ? STATUS_OK : REFUSE(node, "must have %d numbers, got %d", least, count);
}

static Status read_formula(Node *entry, int formula, Curve *curve)
{
    Node *range = node_at(entry, node_find(entry, "range") >= 0 ? "range" : "wavelength_range");
    double ends[2] = {0, 0};
    TRY(read_spaced(range, 2, 2, ends));
    if (!(ends[0] > 0 && ends[1] >= ends[0]))
        return REFUSE(range, "must be positive and rising, got %g %g", ends[0], ends[1]);
    *curve = (Curve){.formula = formula, .first = ends[0], .last = ends[1]};
    return read_spaced(node_at(entry, "coefficients"), 1, formula_length(formula),
                       curve->coefficients);
}

static Status take_tabulated(const Node *data, const Table *table, Curve *n, Curve *k)
{
    const int columns = n && k ? 3 : 2;
    if (table->columns != columns)
        return REFUSE(data, "must have %d columns, got %d", columns, table->columns);
    for (int64_t i = 0; i < table->rows; i++)
        if (table_row(table, i)[0] <= 0)
            return REFUSE(data, "wavelengths must be positive, got %g", table_row(table, i)[0]);
    if (n)
        curve_from_table(table, 0, 1, 1, 1, n);
    if (k)
        curve_from_table(table, 0, 1, columns - 1, 1, k);
    return STATUS_OK;
}

static Status read_tabulated(Node *data, Curve *n, Curve *k)
{
    const char *rows = NULL;
    TRY(read_text(data, REQUIRED, &rows));
    /* Blank lines in front make the table's line numbers those of the file. */
    char *text = alloc_printf("%*s%s", data->line, "", rows);
    memset(text, '\n', (size_t)data->line);
    Table table;
    Status status = table_parse(data->tree->path, text, strlen(text), &table);
    if (status == STATUS_OK)
        status = take_tabulated(data, &table, n, k);
    table_destroy(&table);
    free(text);
    return status;
}

static Status read_entry(Node *entry, Measured *measured)
{
    static const char *const types[] = {
        "tabulated nk", "formula 1",   "formula 2", "formula 3", "formula 4",
        "formula 5",    "formula 6",   "formula 7", "formula 8", "formula 9",
        "tabulated n",  "tabulated k", NULL};
    enum { BOTH = 0, ONLY_K = FORMULA_COUNT + 2 };
    int type = BOTH;
    TRY(read_choice(node_at(entry, "type"), REQUIRED, types, &type));
    Curve *n = type != ONLY_K ? &measured->real : NULL;
    Curve *k = type == BOTH || type == ONLY_K ? &measured->loss : NULL;
    if ((n && curve_exists(n)) || (k && curve_exists(k)))
        return REFUSE(entry, "gives n or k a second time");
    if (type >= 1 && type <= FORMULA_COUNT)
        return read_formula(entry, type, &measured->real);
    return read_tabulated(node_at(entry, "data"), n, k);
}

static Status read_entries(Node *entries, Measured *measured)
{
    *measured = (Measured){.by_wavelength = true, .is_index = true, .loss_kind = LOSS_K};
    TRY(read_list(entries, REQUIRED, 2));
    for (int i = 0; i < node_count(entries); i++)
        TRY(read_entry(node_item(entries, i), measured));
    return curve_exists(&measured->real) ? STATUS_OK : REFUSE(entries, "gives k but no n");
}

/* Every entry of the database has a type of "tabulated ..." or "formula ...". */
bool refractive_index_detect(const Bytes *bytes)
{
    Bytes text;
    if (text_decode(bytes->data, bytes->size, &text) != STATUS_OK)
        return false;
    for (size_t i = 0; i < text.size; i++)
        text.data[i] = text_lower(text.data[i]);
    bool found = false;
    for (const char *at = text.data; !found && (at = strstr(at, "type")); at++) {
        const char *value = at + 4 + strspn(at + 4, "\"' :");
        found = strncmp(value, "tabulated", 9) == 0 || strncmp(value, "formula", 7) == 0;
    }
    free(text.data);
    return found;
}

Status refractive_index_parse(const char *path, const Bytes *bytes, Measured *measured)
{
    Tree *tree = NULL;
    TRY(tree_parse(path, bytes->data, bytes->size, &tree));
    const Status status = read_entries(node_at(tree->root, "DATA"), measured);
    tree_destroy(tree);
    return status;
}
