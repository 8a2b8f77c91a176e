#include "cli/figures.h"

#include <math.h>
#include <string.h>

const json_t *figure_at(const json_t *root, const char *path)
{
    while (root && *path) {
        const size_t length = strcspn(path, "/");
        char key[64];
        snprintf(key, sizeof key, "%.*s", (int)length, path);
        if (json_is_array(root))
            root = json_array_get(root, strtoul(key, NULL, 10));
        else if (strcmp(key, "*") == 0)
            root = json_object_iter_value(json_object_iter((json_t *)root));
        else
            root = json_object_get(root, key);
        path += length + (path[length] == '/');
    }
    return root;
}

double figure_number(const json_t *root, const char *path)
{
    const json_t *value = figure_at(root, path);
    return json_is_number(value) ? json_number_value(value) : NAN;
}

const char *figure_text(const json_t *root, const char *path)
{
    const char *text = json_string_value(figure_at(root, path));
    return text ? text : "";
}

Words figure_scaled(double value, const char *unit)
{
    static const char *const prefixes[] = {"p", "n", "u", "m", "", "k", "M", "G", "T", "P"};
    const double thousands = value > 0 ? fmin(fmax(floor(log10(value) / 3 + 1e-9), -4), 5) : 0;
    Words words;
    snprintf(words.text, sizeof words.text, "%.6g %s%s", value / pow(1000, thousands),
             prefixes[(int)thousands + 4], unit);
    return words;
}

Words figure_bytes(double bytes)
{
    static const char *const units[] = {"bytes", "KiB", "MiB", "GiB", "TiB", "PiB"};
    int unit = 0;
    for (; bytes >= 1000 && unit < 5; unit++)
        bytes /= 1024;
    Words words;
    snprintf(words.text, sizeof words.text, "%.3g %s", bytes, units[unit]);
    return words;
}

Words figure_cells(const json_t *cells)
{
    Words words;
    snprintf(words.text, sizeof words.text, "%.0f x %.0f x %.0f", figure_number(cells, "0"),
             figure_number(cells, "1"), figure_number(cells, "2"));
    return words;
}
