/* The limit of a figure as the grid's step goes to zero, and how far that may be trusted. */
#ifndef VMOM_API_EXTRAPOLATE_H
#define VMOM_API_EXTRAPOLATE_H

typedef enum {
    TREND_SETTLED,   /* it changes by no more than its noise */
    TREND_MONOTONE,  /* it approaches its limit from one side, at a plausible order */
    TREND_IRREGULAR, /* it turns, or settles faster than either scheme can */
    TREND_SLOW,      /* its changes hardly shrink, or grow */
    TREND_ASSUMED    /* two steps show no trend */
} Trend;

typedef struct {
    double value, error;
    double order; /* observed on the three finest steps, or NaN */
    Trend trend;
} Limit;

/* Takes at least two steps, falling. `noise` is the uncertainty of a single value. */
Limit extrapolate(int count, const double *steps, const double *values, double noise);

const char *trend_name(Trend trend);

#endif
