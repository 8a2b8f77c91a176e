/* Asking for keys, and what to say of those that are missing or were never asked for. */
#include "base/alloc.h"
#include "base/text.h"
#include "scene/values.h"

#include <stdio.h>
#include <string.h>

enum { LONGEST_WORD = 48, MOST_KNOWN = 64 };

Node *node_at(Node *map, const char *key)
{
    const int index = node_find(map, key);
    if (index >= 0) {
        map->items[index]->asked = true;
        return map->items[index];
    }
    Node **link = &map->absent;
    while (*link && !text_equal((*link)->key, key))
        link = &(*link)->sibling;
    if (!*link) {
        *link = node_create(map->tree, NODE_ABSENT, map);
        (*link)->key = alloc_printf("%s", key);
    }
    return *link;
}

int node_count(const Node *node)
{
    return node->kind == NODE_LIST ? node->count : node_given(node);
}

Node *node_item(Node *node, int index)
{
    return node->kind == NODE_LIST ? node->items[index] : node;
}

bool node_is(const Node *node, const char *word)
{
    return node->kind == NODE_SCALAR && text_equal(node->text, word);
}

/* The fewest insertions, deletions, replacements and swaps of neighbours between two words. */
static int edit_distance(const char *first, const char *second)
{
    const int m = (int)strnlen(first, LONGEST_WORD), n = (int)strnlen(second, LONGEST_WORD);
    int cost[LONGEST_WORD + 1][LONGEST_WORD + 1] = {{0}};
    for (int i = 0; i <= m; i++)
        for (int j = 0; j <= n; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            const char a = text_lower(first[i - 1]), b = text_lower(second[j - 1]);
            cost[i][j] =
                min_int(min_int(cost[i - 1][j], cost[i][j - 1]) + 1, cost[i - 1][j - 1] + (a != b));
            if (i > 1 && j > 1 && a == text_lower(second[j - 2]) && b == text_lower(first[i - 2]))
                cost[i][j] = min_int(cost[i][j], cost[i - 2][j - 2] + 1);
        }
    return cost[m][n];
}

const char *nearest_word(const char *typed, const char *const *words, int count)
{
    const int length = (int)strnlen(typed, LONGEST_WORD), allowed = (length + 1) / 3;
    const char *nearest = NULL;
    int least = allowed + 2;
    for (int i = 0; i < count; i++) {
        int distance = edit_distance(typed, words[i]);
        const bool part = (length >= 3 && strstr(words[i], typed)) ||
                          (strlen(words[i]) >= 3 && strstr(typed, words[i]));
        if (distance > allowed)
            distance = part ? allowed + 1 : least;
        if (distance < least) {
            least = distance;
            nearest = words[i];
        }
    }
    return nearest;
}

void list_words(const char *const *words, int count, char *text, size_t capacity)
{
    size_t length = 0;
    text[0] = '\0';
    for (int i = 0; i < count && length < capacity; i++)
        length +=
            (size_t)snprintf(text + length, capacity - length, "%s%s", i ? ", " : "", words[i]);
}

static Status refuse_key(const Node *node)
{
    const Node *map = node->parent;
    const char *known[MOST_KNOWN];
    int count = 0;
    for (const Node *absent = map->absent; absent && count < MOST_KNOWN; absent = absent->sibling)
        known[count++] = absent->key;
    for (int i = 0; i < map->count && count < MOST_KNOWN; i++)
        if (map->items[i]->asked)
            known[count++] = map->items[i]->key;
    if (node->kind == NODE_NULL && strpbrk(node->key, ":="))
        return REFUSE(node, "unknown key; write a colon and a space between a key and its value");
    const char *nearest = nearest_word(node->key, known, count);
    if (nearest)
        return REFUSE(node, "unknown key; did you mean '%s'?", nearest);
    char list[800];
    list_words(known, count, list, sizeof list);
    return REFUSE(node, "unknown key; the keys here are %s", list);
}

Status refuse_unknown_keys(const Node *node, bool below)
{
    if (node->absent)
        TRY(read_map(node, OPTIONAL));
    for (int i = 0; i < node->count; i++) {
        if (node->kind == NODE_MAP && !node->items[i]->asked)
            return refuse_key(node->items[i]);
        if (below)
            TRY(refuse_unknown_keys(node->items[i], true));
    }
    return STATUS_OK;
}

Status read_presence(const Node *node, unsigned rules)
{
    if (node_given(node))
        return STATUS_OK;
    const Node *outermost = node;
    while (outermost->kind == NODE_ABSENT && outermost->parent->kind == NODE_ABSENT)
        outermost = outermost->parent;
    const Node *map = outermost->kind == NODE_ABSENT ? outermost->parent : NULL;
    if (map)
        TRY(read_map(map, OPTIONAL));
    if (!(rules & REQUIRED))
        return STATUS_OK;
    if (!map)
        return REFUSE(node, "needs a value");
    /* Keys that are yet to be asked for look unknown here, so only a close slip counts. */
    const size_t length = strlen(outermost->key);
    for (int i = 0; i < map->count; i++) {
        const Node *other = map->items[i];
        if (!other->asked && strpbrk(other->key, ":="))
            return refuse_key(other);
        if (!other->asked && length > 2 &&
            edit_distance(other->key, outermost->key) <= (length > 5 ? 2 : 1))
            return REFUSE(other, "unknown key; did you mean '%s'?", outermost->key);
    }
    return REFUSE(node, "is required, and is missing");
}
