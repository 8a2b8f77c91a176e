#include "base/units.h"

#include "base/alloc.h"
#include "base/text.h"

typedef struct {
    const char *name;
    double size;
} Unit;

static double look_up(const Unit *units, int count, const char *name)
{
    for (int i = 0; i < count; i++)
        if (text_equal(units[i].name, name))
            return units[i].size;
    return 0;
}

double unit_of_length(const char *name)
{
    /* The micro sign, the Greek mu in both cases, and what the DOS code pages' sign decodes to. */
    static const Unit units[] = {{"m", 1},          {"cm", 1e-2},      {"mm", 1e-3},
                                 {"um", 1e-6},      {"\u00B5m", 1e-6}, {"\u03BCm", 1e-6},
                                 {"\u039Cm", 1e-6}, {"\u00E6m", 1e-6}, {"micron", 1e-6},
                                 {"nm", 1e-9},      {"in", 25.4e-3},   {"mil", 25.4e-6}};
    return look_up(units, COUNT_OF(units), name);
}

double unit_of_frequency(const char *name)
{
    static const Unit units[] = {
        {"Hz", 1}, {"kHz", 1e3}, {"MHz", 1e6}, {"GHz", 1e9}, {"THz", 1e12}};
    return look_up(units, COUNT_OF(units), name);
}
