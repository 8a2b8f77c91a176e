#include "scene/tree.h"

#include "base/alloc.h"
#include "base/text.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

Node *node_create(Tree *tree, NodeKind kind, Node *parent)
{
    Node *node = NEW(Node, 1);
    *node = (Node){.kind = kind, .tree = tree, .parent = parent, .line = 1, .older = tree->newest};
    if (parent) {
        node->line = parent->line;
        node->override = parent->override;
    }
    tree->newest = node;
    return node;
}

void node_append(Node *parent, Node *child)
{
    parent->items =
        alloc_reserve(parent->items, &parent->capacity, parent->count + 1, sizeof(Node *));
    parent->items[parent->count++] = child;
    child->parent = parent;
}

int node_find(const Node *map, const char *key)
{
    for (int i = 0; map->kind == NODE_MAP && i < map->count; i++)
        if (text_equal(map->items[i]->key, key))
            return i;
    return -1;
}

void tree_destroy(Tree *tree)
{
    if (!tree)
        return;
    for (Node *node = tree->newest, *older; node; node = older) {
        older = node->older;
        free(node->key);
        free(node->text);
        free(node->items);
        free(node);
    }
    free(tree->path);
    free(tree);
}

char *node_path(const Node *node)
{
    const Node *parent = node->parent;
    if (!parent)
        return alloc_printf("%s", "");
    int index = 0;
    while (!node->key && index < parent->count && parent->items[index] != node)
        index++;
    char *before = node_path(parent);
    char *path = node->key ? alloc_printf("%s%s%.80s", before, *before ? "." : "", node->key)
                           : alloc_printf("%s[%d]", before, index);
    free(before);
    return path;
}

char *node_place(const Node *node)
{
    char *path = node_path(node);
    const char *file = node->tree->path, *colon = *path ? ": " : "";
    char *place = node->override
                      ? alloc_printf("%s: --set %.200s%s%s", file, node->override, colon, path)
                      : alloc_printf("%s:%d%s%s", file, node->line, colon, path);
    free(path);
    return place;
}

/* A message quotes what was typed, perhaps cut within a character, and must still be one line of
 * UTF-8 that cannot steer a terminal. */
static void keep_message_plain(void)
{
    char raw[ERROR_CAPACITY];
    snprintf(raw, sizeof raw, "%s", error_message());
    for (char *c = raw; *c; c++)
        if (text_is_control(*c))
            *c = ' ';
    Bytes text;
    if (text_decode(raw, strlen(raw), &text) == STATUS_OK)
        error_set("%s", text.data);
    free(text.data);
}

Status node_blame(const Node *node, Status status)
{
    if (status != STATUS_OK) {
        char *place = node_place(node);
        error_prefix("%s", place);
        free(place);
        keep_message_plain();
    }
    return status;
}

void node_error(const Node *node, const char *format, ...)
{
    char text[ERROR_CAPACITY];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    node_blame(node, BAD_INPUT("%s", text));
}
