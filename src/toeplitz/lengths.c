#include "toeplitz/lengths.h"

#include "toeplitz/axis.h"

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

typedef struct {
    int length, frequencies;
    double cost; /* of one line */
} Candidate;

static void list_candidates(int needed, bool stitched, Candidate candidates[CANDIDATES])
{
    /* Moving a point into and out of its line, and a line's stitches, in the same unit. */
    const double moving = 0.5, stitching = 6;
    const int first = max_int(needed + needed % 2 - (stitched ? SEAM_SHORTFALL : 0), 2);
    for (int c = 0, length = first; c < CANDIDATES; length += 2) {
        const bool seam = length < needed;
        const int frequencies = length + (seam ? 2 * STITCH_KINDS : 0);
        const double cost = length * point_cost(length) + moving * frequencies + seam * stitching;
        if (isfinite(cost) && (!seam || (length % ALIGNMENT == 0 && length >= 2 * ALIGNMENT)))
            candidates[c++] = (Candidate){length, frequencies, cost};
    }
}

void fast_lengths(const int needed[3], bool stitched, int lengths[3])
{
    const double multiplying = 0.3;
    Candidate candidates[3][CANDIDATES];
    for (int role = 0; role < 3; role++)
        list_candidates(needed[role], stitched, candidates[role]);
    /* A longer line also means more lines along the axes that are transformed after it. */
    const double planes = needed[ROLE_SLAB] / 2.0, rows = needed[ROLE_ROW] / 2.0;
    double least = INFINITY;
    FOR_BOX (c, ((Box){.n = {CANDIDATES, CANDIDATES, CANDIDATES}})) {
        const Candidate slab = candidates[ROLE_SLAB][c[ROLE_SLAB]],
                        row = candidates[ROLE_ROW][c[ROLE_ROW]],
                        line = candidates[ROLE_LINE][c[ROLE_LINE]];
        const double column = slab.cost + multiplying * slab.frequencies;
        const double plane = planes * row.cost + row.frequencies * column;
        const double cost = planes * rows * line.cost + line.frequencies * plane;
        for (int role = 0; role < 3 && cost < least; role++)
            lengths[role] = candidates[role][c[role]].length;
        least = fmin(least, cost);
    }
}
