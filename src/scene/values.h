/* Typed values out of a tree, in SI and radians:
 *
 *     double radius = 0, truncation = PI;
 *     TRY(read_number(node_at(shape, "radius"), REQUIRED | POSITIVE | LENGTH, &radius));
 *     TRY(read_number(node_at(shape, "truncation"), POSITIVE | ANGLE, &truncation));
 *
 * A getter leaves its result alone if the key is absent, so set the default first. Nobody lists the
 * valid keys: whatever no reader asks for is refused, with the nearest one that was asked for. */
#ifndef VMOM_SCENE_VALUES_H
#define VMOM_SCENE_VALUES_H

#include "base/constants.h"
#include "scene/tree.h"

/* Rules, to be or-ed. */
enum {
    OPTIONAL = 0,
    REQUIRED = 1 << 0,
    POSITIVE = 1 << 1,
    NOT_NEGATIVE = 1 << 2,
    LENGTH = 1 << 3,    /* from the scene's unit to metres */
    FREQUENCY = 1 << 4, /* from the scene's unit to Hz */
    ANGLE = 1 << 5      /* from degrees to radians */
};

/* Never NULL: a missing key, or any key of what is not a map, gives an absent node. Letter case
 * does not matter. */
Node *node_at(Node *map, const char *key);

static inline bool node_given(const Node *node)
{
    return node->kind != NODE_ABSENT && node->kind != NODE_NULL;
}

/* For "one, or a list of them": a list's items, a lone value as one item, or none if not given. */
int node_count(const Node *node);
Node *node_item(Node *node, int index);

/* Whether the node is this word, in any letter case. */
bool node_is(const Node *node, const char *word);

/* Checks only that a required node is given, and that an absent one was sought in a map. */
Status read_presence(const Node *node, unsigned rules);
Status read_map(const Node *node, unsigned rules);
/* Checks that node_count is at most `limit`, and at least one if required. */
Status read_list(const Node *node, unsigned rules, int limit);

Status read_number(const Node *node, unsigned rules, double *value);
/* The bounds are inclusive, and in the units that the user writes. */
Status read_between(const Node *node, unsigned rules, double least, double most, double *value);
Status read_int(const Node *node, unsigned rules, int least, int most, int *value);
Status read_int64(const Node *node, unsigned rules, int64_t least, int64_t most, int64_t *value);
/* A number, or [re, im]. */
Status read_complex(const Node *node, unsigned rules, Complex *value);
Status read_vector(const Node *node, unsigned rules, double value[3]);
Status read_bool(const Node *node, unsigned rules, bool *value);
/* The text is the tree's. */
Status read_text(const Node *node, unsigned rules, const char **text);
/* A name for results, without control characters; the caller frees it, even after a failure. If the
 * node is absent, the name is the stem with the number after it. */
Status read_name(const Node *node, const char *stem, int number, char **name);
/* Refuses, at `node`, a name that read_name would. */
Status check_name(const Node *node, const char *name);
/* The index of one of the words, which end with NULL. */
Status read_choice(const Node *node, unsigned rules, const char *const *words, int *choice);
/* x, y or z, as 0, 1 or 2. */
Status read_axis(const Node *node, unsigned rules, int *axis);

typedef struct {
    int count;
    double *values; /* the caller frees them, even after a failure */
} Series;

/* A number, a list, or {start, stop, points} or {start, stop, step}, of at most `limit` values. */
Status read_series(Node *node, unsigned rules, int limit, Series *series);

/* Refuses the first key that nobody asked for, in this map alone or in all below it. The scene does
 * so after each section; call it before a check that a misspelt key would make confusing. */
Status refuse_unknown_keys(const Node *node, bool below);

/* The word that `typed` is most likely a slip for, or NULL. */
const char *nearest_word(const char *typed, const char *const *words, int count);
/* Joins words with commas, as far as they fit. */
void list_words(const char *const *words, int count, char *text, size_t capacity);

#endif
