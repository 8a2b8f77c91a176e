#include "toeplitz/lengths.h"

#include "toeplitz/frame.h"

#include <math.h>

enum { CANDIDATES = 8 };

/* The measured time of one point of a transform, against the best lengths', between the two
 * precisions; infinite for a length to avoid. FFTW's vector codelets need a multiple of 16 to show
 * their speed, and those of 7 and 9 are slower. */
static double point_cost(int length)
{
    int rest = length;
    for (int prime = 2; prime <= 7; prime++)
        while (rest % prime == 0)
            rest /= prime;
    if (rest > 1)
        return INFINITY;
    const int awkward =
        (length % 7 == 0) + (length % 9 == 0) + (length % 27 == 0) + (length % 49 == 0);
    if (length % 16 == 0)
        return 1 + 0.4 * awkward;
    return (length % 4 == 0 ? 1.4 : 2.6) + 0.2 * awkward;
}

void fast_lengths(const int needed[3], int lengths[3])
{
    /* Moving a point into and out of its line, and multiplying it, in the same unit. */
    const double moving = 0.5, multiplying = 0.3;
    int candidates[3][CANDIDATES];
    double costs[3][CANDIDATES], least = INFINITY;
    for (int role = 0; role < 3; role++)
        for (int c = 0, length = needed[role] + needed[role] % 2; c < CANDIDATES; length += 2) {
            candidates[role][c] = length;
            costs[role][c] = length * (point_cost(length) + moving);
            c += isfinite(costs[role][c]) != 0;
        }
    /* A longer line also means more lines along the axes that are transformed after it. */
    const double planes = needed[ROLE_SLAB] / 2.0, rows = needed[ROLE_ROW] / 2.0;
    FOR_BOX (c, ((Box){.n = {CANDIDATES, CANDIDATES, CANDIDATES}})) {
        const double column =
            costs[ROLE_SLAB][c[ROLE_SLAB]] + multiplying * candidates[ROLE_SLAB][c[ROLE_SLAB]];
        const double plane =
            planes * costs[ROLE_ROW][c[ROLE_ROW]] + candidates[ROLE_ROW][c[ROLE_ROW]] * column;
        const double cost = planes * rows * costs[ROLE_LINE][c[ROLE_LINE]] +
                            candidates[ROLE_LINE][c[ROLE_LINE]] * plane;
        for (int role = 0; role < 3 && cost < least; role++)
            lengths[role] = candidates[role][c[role]];
        least = fmin(least, cost);
    }
}
