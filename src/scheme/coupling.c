#include "base/alloc.h"
#include "scheme/scheme.h"

/* Offsets within SIDE of each other along every axis never share a place. */
enum { SIDE = 32 };

typedef struct {
    bool filled;
    int offset[3];
    Complex values[KERNEL_MAX_TABLES];
} Remembered;

struct Coupling {
    const Scheme *scheme;
    void *tables;
    Remembered *remembered;
};

Coupling *coupling_create(const Scheme *scheme, Complex k)
{
    Coupling *coupling = NEW(Coupling, 1);
    coupling->scheme = scheme;
    coupling->tables = scheme->tables_create(k);
    coupling->remembered = NEW(Remembered, (int64_t)SIDE * SIDE * SIDE);
    return coupling;
}

void coupling_destroy(Coupling *coupling)
{
    if (!coupling)
        return;
    coupling->scheme->tables_destroy(coupling->tables);
    free(coupling->remembered);
    free(coupling);
}

static Complex table_at(Coupling *coupling, int table, const int offset[3])
{
    const int x = abs(offset[0]), y = abs(offset[1]), z = abs(offset[2]);
    /* Long offsets are stirred in, so that a sheet or a wire uses the whole store. */
    const int near = (x % SIDE * SIDE + y % SIDE) * SIDE + z % SIDE;
    const int far = x / SIDE * 1063 + y / SIDE * 5197 + z / SIDE * 9377;
    Remembered *place = &coupling->remembered[(near + far) % (SIDE * SIDE * SIDE)];
    if (!place->filled || place->offset[0] != x || place->offset[1] != y || place->offset[2] != z) {
        *place = (Remembered){.filled = true, .offset = {x, y, z}};
        coupling->scheme->tables_at(coupling->tables, place->offset, place->values);
    }
    int sign = 1;
    for (int a = 0; a < 3; a++)
        if (offset[a] < 0)
            sign *= kernel_parity(coupling->scheme->form, table, a);
    return sign * place->values[table];
}

Complex coupling_entry(Coupling *coupling, int a, int b, const int offset[3])
{
    if (coupling->scheme->form == KERNEL_DYADIC)
        return table_at(coupling, kernel_dyadic_table(a, b), offset);
    /* The charges at the source edge's two ends, seen from the field edge's two ends. */
    int ends[3] = {offset[0], offset[1], offset[2]};
    Complex entry = (a == b ? table_at(coupling, 0, ends) : 0) - table_at(coupling, 1, ends);
    ends[a]++;
    entry += table_at(coupling, 1, ends);
    ends[b]--;
    entry -= table_at(coupling, 1, ends);
    ends[a]--;
    return entry + table_at(coupling, 1, ends);
}
