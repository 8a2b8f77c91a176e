/* A YAML document as a tree that knows where each value came from. Aliases and merge keys are
 * expanded, so every node has one parent. The tree owns all its nodes and their text. */
#ifndef VMOM_SCENE_TREE_H
#define VMOM_SCENE_TREE_H

#include "base/error.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Nodes and their text are counted after aliases are expanded. */
enum {
    TREE_MAX_FILE = 16 << 20,
    TREE_MAX_DEPTH = 32,
    TREE_MAX_NODES = 1000000,
    TREE_MAX_TEXT = 32 << 20,
    TREE_MAX_KEYS = 1000,
    TREE_MAX_ANCHORS = 1000,
    TREE_MAX_ALIASES = 100000
};

/* NODE_ABSENT stands for a key that was asked for and is not in the file. */
typedef enum { NODE_ABSENT, NODE_NULL, NODE_SCALAR, NODE_LIST, NODE_MAP } NodeKind;

typedef struct Node Node;

typedef struct {
    char *path;
    Node *root;
    double length_unit, frequency_unit; /* what the getters multiply by */
    Node *newest;                       /* of the chain of all nodes */
    int64_t node_count, text_size;
} Tree;

struct Node {
    NodeKind kind;
    char *key;  /* under a map, or NULL */
    char *text; /* a scalar's, or NULL */
    Node **items;
    int count;
    Node *parent;
    Tree *tree;

    int line;             /* from 1 */
    const char *override; /* the borrowed "key=value" that made it, or NULL */
    bool quoted;
    bool after_comma; /* it follows the value before it with a bare comma, like the 9 of "11,9" */
    bool asked;       /* a reader knows its key */
    bool checked;     /* it is a material, and holds at every frequency */
    bool incidental;  /* it decides no solution, and stays out of the fingerprint */

    Node *absent; /* the first of the keys that were asked for in vain; `sibling` is the next */
    Node *sibling, *older;
    int64_t capacity;
};

/* Takes a file's bytes as they are. */
Status tree_parse(const char *path, const char *data, size_t size, Tree **tree);
void tree_destroy(Tree *tree);

/* Applies "key.path=value", which must outlive the tree. The value is YAML; null removes the key.
 */
Status tree_override(Tree *tree, const char *assignment);

/* The tree as YAML, which the caller frees. */
char *tree_text(const Tree *tree);
/* A hash of the values that is blind to layout, letter case, the order of keys, and how a number is
 * spelt. */
uint64_t tree_hash(const Node *node);
uint64_t hash_bytes(uint64_t hash, const void *data, size_t size);

/* A node with no place in the tree yet, and a way to give it one. */
Node *node_create(Tree *tree, NodeKind kind, Node *parent);
void node_append(Node *parent, Node *child);
/* Fills a null node, which lies `depth` levels down, from a YAML document in any encoding. */
Status node_parse(Node *node, int depth, const char *data, size_t size);
/* The index of a map's key, in any letter case, or -1. */
int node_find(const Node *map, const char *key);

/* "shapes[0].radius" and "scene.yaml:12: shapes[0].radius". The caller frees them. */
char *node_path(const Node *node);
char *node_place(const Node *node);
/* Sets the error message to the node's place and the text. */
void node_error(const Node *node, const char *format, ...) PRINTF_LIKE(2, 3);
#define REFUSE(node, ...) (node_error(node, __VA_ARGS__), STATUS_BAD_INPUT)
/* Passes a status on, with the node's place before a failure's message. */
Status node_blame(const Node *node, Status status);

#endif
