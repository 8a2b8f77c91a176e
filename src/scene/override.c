/* "shapes[0].radius=1": a path of keys, indices and names, and a YAML value to put there. */
#include "base/alloc.h"
#include "base/text.h"
#include "scene/tree.h"

#include <string.h>

/* An item of a list goes by its index or by its name. One past the last is a new item. */
static Status find_item(const Node *list, const char *step, const Node *blamed, int *index)
{
    const size_t length = strlen(step);
    if (strspn(step, "0123456789") == length) {
        *index = length > 8 ? INT32_MAX : (int)strtol(step, NULL, 10);
        if (*index > list->count)
            return REFUSE(blamed, "there is no item %.20s in a list of %d, counted from 0", step,
                          list->count);
        return STATUS_OK;
    }
    for (*index = 0; *index < list->count; ++*index) {
        const Node *item = list->items[*index];
        const int name = node_find(item, "name");
        if (name >= 0 && item->items[name]->text && text_equal(item->items[name]->text, step))
            return STATUS_OK;
    }
    return REFUSE(blamed, "'%.60s' is neither the index nor the name of an item of this list",
                  step);
}

/* Finds a step's place in `parent`, which is its count if the step is new. */
static Status find_step(Node *parent, const char *step, const char *assignment, int *index)
{
    Node blamed = *parent;
    blamed.override = assignment;
    if (parent->kind == NODE_NULL)
        parent->kind = text_is_digit(*step) ? NODE_LIST : NODE_MAP;
    if (parent->kind == NODE_SCALAR)
        return REFUSE(&blamed, "is a single value, with no '%.60s' inside; set it whole", step);
    if (parent->kind == NODE_LIST)
        return find_item(parent, step, &blamed, index);
    *index = node_find(parent, step);
    if (*index < 0 && parent->count == TREE_MAX_KEYS)
        return REFUSE(&blamed, "more keys than the limit of %d", TREE_MAX_KEYS);
    if (*index < 0)
        *index = parent->count;
    return STATUS_OK;
}

/* Puts a null node in place of an item, or after the last. */
static Node *renew(Node *parent, int index, const char *step, const char *assignment)
{
    Node *node = node_create(parent->tree, NODE_NULL, parent);
    node->override = assignment;
    if (parent->kind == NODE_MAP)
        node->key = alloc_printf("%s", step);
    if (index == parent->count)
        node_append(parent, node);
    else
        parent->items[index] = node;
    parent->tree->node_count++;
    return node;
}

static Status assign(Node *root, char *path, const char *value, const char *assignment)
{
    char *rest = NULL;
    Node *node = root;
    const char *step = strtok_r(path, ".[]", &rest);
    for (int depth = 1; step && depth < TREE_MAX_DEPTH; depth++) {
        const char *next = strtok_r(NULL, ".[]", &rest);
        Node *parent = node;
        int index = 0;
        TRY(find_step(parent, step, assignment, &index));
        const bool existed = index < parent->count;
        node = existed && next ? parent->items[index] : renew(parent, index, step, assignment);
        if (!next) {
            TRY(node_parse(node, depth, value, strlen(value)));
            /* A null key that was not there stays, to be refused if it is misspelt. */
            if (node->kind == NODE_NULL && existed)
                memmove(parent->items + index, parent->items + index + 1,
                        (size_t)(--parent->count - index) * sizeof(Node *));
            return STATUS_OK;
        }
        step = next;
    }
    const Node blamed = {.tree = root->tree, .override = assignment};
    return REFUSE(&blamed, "the path must have from 1 to %d parts", TREE_MAX_DEPTH - 1);
}

Status tree_override(Tree *tree, const char *assignment)
{
    const Node blamed = {.tree = tree, .override = assignment};
    const char *equals = strchr(assignment, '=');
    if (!equals || equals[1 + strspn(equals + 1, " \t")] == '\0')
        return REFUSE(&blamed, "must have the form key=value, as in grid.step=0.02");
    size_t length = (size_t)(equals - assignment);
    while (length > 0 && assignment[length - 1] == ' ')
        length--;
    Bytes path;
    TRY(node_blame(&blamed, text_decode(assignment, length, &path)));
    const Status status =
        assign(tree->root, path.data + strspn(path.data, " "), equals + 1, assignment);
    free(path.data);
    return status;
}
