/* What fills the cell of a site, in 16 bits. */
#ifndef VMOM_SCHEME_LABELS_H
#define VMOM_SCHEME_LABELS_H

#include <stdbool.h>
#include <stdint.h>

/* A cell of one permittivity holds its body's index, or this. */
enum { LABEL_BACKGROUND = -1 };

/* A cell of several names the body with most of its loss or, if it has none, of its contrast. */
static inline int16_t label_of_mixture(int body)
{
    return (int16_t)(-2 - body);
}

static inline bool label_is_mixture(int16_t label)
{
    return label < LABEL_BACKGROUND;
}

static inline int label_body(int16_t label)
{
    return label_is_mixture(label) ? -2 - label : label;
}

#endif
