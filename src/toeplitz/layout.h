/* What the parts of the product share. Private to this folder. */
#ifndef VMOM_TOEPLITZ_LAYOUT_H
#define VMOM_TOEPLITZ_LAYOUT_H

#include "toeplitz/axis.h"
#include "toeplitz/toeplitz.h"

/* Spectral planes that go through one exchange, when each rank has `slots` of `plane` values. */
int exchange_batch(int slots, int64_t plane, int ranks, int threads);

typedef struct Engine Engine;

/* The product in one arithmetic. */
typedef struct {
    size_t value_size;
    Engine *(*create)(const Toeplitz *toeplitz, bool tuned);
    void (*destroy)(Engine *engine);
    void (*apply)(Engine *engine, const Toeplitz *toeplitz, void **plan, const Mask *mask,
                  const Complex *in, Complex *out);
    void (*destroy_plans)(void **plan);
} EngineKind;

const EngineKind *engine_kind(Arithmetic arithmetic);
extern const EngineKind engine_double, engine_single;

struct Toeplitz {
    MPI_Comm comm;
    int rank, ranks, threads;
    Frame frame;
    KernelForm form;
    Axis axes[3]; /* for each role */

    /* Frequencies h and -h along the line axis share one plane of the spectrum, and so one rank. */
    int plane_ranks, spectral_ranks;
    int first_half, half_count;
    int slot_count, most_slots; /* spectral planes of this rank, and of the fullest */
    int *slot_frequency;

    /* One octant, as [line index][row of the shape][table][value], with components in x, y, z
     * order. It has ALIGNMENT values to spare at each end, since the multiply may read that far
     * past a row. */
    Complex *spectrum;
    SpectrumShape shape;

    Engine *engines[ARITHMETIC_COUNT];
    bool tuned[ARITHMETIC_COUNT];
    void *work;
    size_t work_bytes;   /* that have been used */
    size_t shared_bytes; /* nonzero if all ranks see one work space, which fits any mask */
};

/* Whether each rank finds all rows of its spectral planes in the work space, with no exchange. */
static inline bool sees_all_rows(const Toeplitz *toeplitz)
{
    return toeplitz->ranks == 1 || toeplitz->shared_bytes > 0;
}

/* The frequencies along the line axis of a spectral rank's planes; returns how many. */
int slot_frequencies(const Toeplitz *toeplitz, int rank, int *frequencies);

/* The non-empty rows of one component in one plane, and where they arrive in an exchange. */
typedef struct {
    int first, count;
    int64_t place;
} Sheet;

typedef struct {
    int component;
    int64_t first_run, first_value;
} Row;

enum { EXCHANGE_OUT, EXCHANGE_BACK };

/* A slot is one spectral plane's value for each row. Where ranks see all rows, the work space is
 * one region: every rank's slots in turn, each with every rank's rows. Else it is `batches` regions
 * that leave, then one that arrives; a region is a block for each rank, and a block `batch` slots
 * with one rank's rows. */
struct Mask {
    const Run *runs;
    int64_t row_count;
    Row *rows;     /* and one more, to end the last */
    Sheet *sheets; /* of all ranks, as [component][plane] */
    int batch, batches;
    int64_t slot_size, region_size;
    int64_t *slot_place; /* of this rank's rows, for each frequency along the line axis */
    int64_t arrival;     /* where the slots lie that this rank finishes */
    void *plans[ARITHMETIC_COUNT][2];
};

#endif
