#include "fields/impressed.h"

#include "base/alloc.h"
#include "fields/space.h"

#include <cblas.h>

Complex impressed_at_site(Coupling *coupling, const Volume *impressed, const Site *site)
{
    const int *to = site->index;
    const Complex *p = impressed->data;
    Complex sum = 0;
    FOR_BOX (at, impressed->part)
        for (int c = 0; c < 3; c++, p++)
            if (*p != 0)
                sum += *p * coupling_entry(coupling, site->component, c,
                                           (int[3]){to[0] - at[0], to[1] - at[1], to[2] - at[2]});
    return sum;
}

static Box support_of(const Volume *impressed, int component)
{
    Box support = {0};
    FOR_BOX (at, impressed->part)
        if (volume_complex(impressed, at)[component] != 0)
            support = enclosing(support, (Box){{at[0], at[1], at[2]}, {1, 1, 1}});
    return support;
}

/* `column` holds T's column for the component, over one plane of offsets. */
static void add_shifted(const Volume *impressed, int component, Box support, const Volume *column,
                        Volume *field)
{
    const Box part = field->part;
    FOR_BOX (at, support) {
        const Complex *p = volume_complex(impressed, at) + component;
        int to[3] = {at[0] + column->part.lo[0], part.lo[1], part.lo[2]};
        for (; *p != 0 && box_contains(part, to); to[1]++)
            cblas_zaxpy(
                3 * part.n[2], p,
                volume_complex(column, (int[3]){to[0] - at[0], to[1] - at[1], to[2] - at[2]}), 1,
                volume_complex(field, to), 1);
    }
}

/* Each entry of T is worked out once, and serves all the impressed sites. */
void impressed_add(Coupling *coupling, const Volume *impressed, Volume *field)
{
    for (int c = 0; c < 3 && box_count(field->part) > 0; c++) {
        const Box support = support_of(impressed, c);
        if (box_count(support) == 0)
            continue;
        Box offsets = field->part;
        for (int a = 0; a < 3; a++) {
            offsets.lo[a] -= support.lo[a] + support.n[a] - 1;
            offsets.n[a] += support.n[a] - 1;
        }
        Box plane = offsets;
        plane.n[0] = 1;
        Volume column = volume_create(offsets, plane, 3, VALUE_COMPLEX);
        for (; column.part.lo[0] < offsets.lo[0] + offsets.n[0]; column.part.lo[0]++) {
            FOR_BOX (offset, column.part)
                for (int a = 0; a < 3; a++)
                    volume_complex(&column, offset)[a] = coupling_entry(coupling, a, c, offset);
            add_shifted(impressed, c, support, &column, field);
        }
        volume_destroy(&column);
    }
}
