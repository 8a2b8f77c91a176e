/* libyaml's events into a tree, within limits that are checked as it grows. */
#include "base/alloc.h"
#include "base/text.h"
#include "scene/tree.h"

#include <stdio.h>
#include <string.h>
#include <yaml.h>

typedef struct {
    char *name;
    const Node *node;
} Anchor;

typedef struct {
    yaml_parser_t yaml;
    yaml_event_t event;
    const char *text;
    const Node *top;
    size_t scalar_end; /* where the event before this one ended, if it was a plain scalar */
    int anchor_count, alias_count;
    Anchor anchors[TREE_MAX_ANCHORS];
} Parser;

static const char *syntax_advice(const Parser *parser, size_t line)
{
    const char *at = parser->text;
    for (; line > 0 && *at; at++)
        line -= *at == '\n';
    if (at[strspn(at, " ")] == '\t')
        return "; indent with spaces, not tabs";
    if (strstr(parser->yaml.problem, "escape") || strstr(parser->yaml.problem, "hexdecimal"))
        return "; write a path with / or in single quotes";
    if (memchr(at, ';', strcspn(at, "#\n")))
        return "; values are separated by commas, not semicolons";
    if (strstr(parser->yaml.problem, "mapping values"))
        return "; check the indentation, and that titles and comments begin with #";
    return "";
}

static Status refuse_syntax(const Parser *parser)
{
    const yaml_parser_t *yaml = &parser->yaml;
    if (!yaml->problem)
        return FAILURE("out of memory while reading %s", parser->top->tree->path);
    size_t line = yaml->problem_mark.line;
    if (yaml->error == YAML_READER_ERROR)
        for (size_t i = 0; i < yaml->problem_offset && parser->text[i]; i++)
            line += parser->text[i] == '\n';
    Node spot = *parser->top;
    spot.line = (int)line + 1;
    if (!yaml->context)
        return REFUSE(&spot, "not valid YAML: %s%s", yaml->problem, syntax_advice(parser, line));
    return REFUSE(&spot, "not valid YAML: %s %s from line %zu%s", yaml->problem, yaml->context,
                  yaml->context_mark.line + 1, syntax_advice(parser, line));
}

static Status advance(Parser *parser)
{
    yaml_event_t *event = &parser->event;
    const bool plain =
        event->type == YAML_SCALAR_EVENT && event->data.scalar.style == YAML_PLAIN_SCALAR_STYLE;
    parser->scalar_end = plain ? event->end_mark.index : 0;
    yaml_event_delete(event);
    return yaml_parser_parse(&parser->yaml, event) ? STATUS_OK : refuse_syntax(parser);
}

static Status count_node(const Node *node, int depth)
{
    Tree *tree = node->tree;
    tree->text_size +=
        (int64_t)((node->key ? strlen(node->key) : 0) + (node->text ? strlen(node->text) : 0));
    if (depth > TREE_MAX_DEPTH)
        return REFUSE(node, "nested deeper than the limit of %d levels", TREE_MAX_DEPTH);
    if (++tree->node_count > TREE_MAX_NODES)
        return REFUSE(node, "more values than the limit of %d, with aliases expanded",
                      TREE_MAX_NODES);
    if (tree->text_size > TREE_MAX_TEXT)
        return REFUSE(node, "more text than the limit of %d MiB, with aliases expanded",
                      TREE_MAX_TEXT >> 20);
    return STATUS_OK;
}

static char *copy_text(const char *text)
{
    return text ? alloc_copy(text, (int64_t)strlen(text) + 1, 1) : NULL;
}

static Node *add_child(Node *parent, const char *key)
{
    Node *child = node_create(parent->tree, NODE_NULL, parent);
    child->key = copy_text(key);
    node_append(parent, child);
    return child;
}

static Status copy_value(const Node *from, int depth, Node *to)
{
    to->kind = from->kind;
    to->quoted = from->quoted;
    to->text = copy_text(from->text);
    TRY(count_node(to, depth));
    for (int i = 0; i < from->count; i++) {
        Node *child = add_child(to, from->items[i]->key);
        child->line = from->items[i]->line;
        TRY(copy_value(from->items[i], depth + 1, child));
    }
    return STATUS_OK;
}

static Status take_alias(Parser *parser, int depth, Node *node)
{
    const char *name = (const char *)parser->event.data.alias.anchor;
    if (++parser->alias_count > TREE_MAX_ALIASES)
        return REFUSE(node, "more aliases than the limit of %d", TREE_MAX_ALIASES);
    for (int i = parser->anchor_count - 1; i >= 0; i--) {
        if (strcmp(parser->anchors[i].name, name) != 0)
            continue;
        if (!parser->anchors[i].node)
            return REFUSE(node, "the alias *%.60s lies inside what it names", name);
        return copy_value(parser->anchors[i].node, depth, node);
    }
    return REFUSE(node, "the alias *%.60s has no anchor before it", name);
}

static Status scalar_text(const Parser *parser, const Node *node, const char **text)
{
    *text = (const char *)parser->event.data.scalar.value;
    if (strlen(*text) != parser->event.data.scalar.length)
        return REFUSE(node, "holds a zero character");
    return STATUS_OK;
}

static Status take_scalar(const Parser *parser, Node *node)
{
    const char *text = NULL;
    TRY(scalar_text(parser, node, &text));
    node->quoted = parser->event.data.scalar.style != YAML_PLAIN_SCALAR_STYLE;
    if (node->quoted || !(*text == '\0' || strcmp(text, "~") == 0 || text_equal(text, "null"))) {
        node->kind = NODE_SCALAR;
        node->text = copy_text(text);
    }
    return STATUS_OK;
}

static int compare_keys(const void *first, const void *second)
{
    const Node *a = *(Node *const *)first, *b = *(Node *const *)second;
    const char *p = a->key, *q = b->key;
    while (*p && text_lower(*p) == text_lower(*q)) {
        p++;
        q++;
    }
    return *p == *q ? a->line - b->line : text_lower(*p) - text_lower(*q);
}

static Status refuse_duplicates(const Node *map)
{
    if (map->count < 2)
        return STATUS_OK;
    Node **sorted = alloc_copy(map->items, map->count, sizeof(Node *));
    qsort(sorted, (size_t)map->count, sizeof(Node *), compare_keys);
    Status status = STATUS_OK;
    for (int i = 1; i < map->count && status == STATUS_OK; i++)
        if (text_equal(sorted[i - 1]->key, sorted[i]->key))
            status =
                REFUSE(sorted[i], "duplicate key, first given on line %d", sorted[i - 1]->line);
    free(sorted);
    return status;
}

/* The key "<<" lends a map the keys of others that it lacks itself. */
static Status merge(Node *map)
{
    const int index = node_find(map, "<<");
    if (index < 0)
        return STATUS_OK;
    Node *lent = map->items[index];
    memmove(map->items + index, map->items + index + 1,
            (size_t)(--map->count - index) * sizeof(Node *));
    for (int i = 0; i < (lent->kind == NODE_LIST ? lent->count : 1); i++) {
        const Node *other = lent->kind == NODE_LIST ? lent->items[i] : lent;
        if (other->kind != NODE_MAP)
            return REFUSE(lent, "must be a map, or a list of maps, to merge");
        if (map->count + other->count > TREE_MAX_KEYS)
            return REFUSE(map, "more keys than the limit of %d", TREE_MAX_KEYS);
        for (int k = 0; k < other->count; k++)
            if (node_find(map, other->items[k]->key) < 0)
                node_append(map, other->items[k]);
    }
    return STATUS_OK;
}

static Status take_value(Parser *parser, int depth, Node *node);

static Status take_key(const Parser *parser, Node *map, const char **key)
{
    if (parser->event.type != YAML_SCALAR_EVENT)
        return REFUSE(map, "the key on line %zu is not plain text",
                      parser->event.start_mark.line + 1);
    if (map->count == TREE_MAX_KEYS)
        return REFUSE(map, "more keys than the limit of %d", TREE_MAX_KEYS);
    return scalar_text(parser, map, key);
}

/* In "{eps: 11,9}" YAML sees a key "9" with no value. */
static Status refuse_decimal_comma(const Node *map)
{
    const Node *last = map->items[map->count - 1];
    const Node *before = map->count > 1 ? map->items[map->count - 2] : NULL;
    double value = 0;
    if (last->kind == NODE_NULL && before && before->text && text_is_digit(last->key[0]) &&
        text_number(before->text, strlen(before->text), &value))
        return REFUSE(before,
                      "write a decimal point, not a decimal comma: %.40s.%.40s for %.40s,%.40s",
                      before->text, last->key, before->text, last->key);
    return STATUS_OK;
}

static Status take_items(Parser *parser, int depth, Node *node)
{
    const yaml_event_t *event = &parser->event;
    for (;;) {
        TRY(advance(parser));
        if (event->type == YAML_SEQUENCE_END_EVENT)
            return STATUS_OK;
        if (event->type == YAML_MAPPING_END_EVENT)
            break;
        const char *key = NULL;
        if (node->kind == NODE_MAP)
            TRY(take_key(parser, node, &key));
        Node *child = add_child(node, key);
        child->line = (int)event->start_mark.line + 1;
        child->after_comma =
            parser->scalar_end && event->start_mark.index == parser->scalar_end + 1;
        if (key)
            TRY(advance(parser));
        TRY(take_value(parser, depth + 1, child));
        if (key)
            TRY(refuse_decimal_comma(node));
    }
    TRY(refuse_duplicates(node));
    return merge(node);
}

static Status check_tag(const Node *node, const char *tag)
{
    static const char prefix[] = "tag:yaml.org,2002:";
    static const char *const plain[] = {"str", "int", "float", "bool", "null", "seq", "map"};
    if (!tag || strcmp(tag, "!") == 0)
        return STATUS_OK;
    for (int i = 0; strncmp(tag, prefix, sizeof prefix - 1) == 0 && i < COUNT_OF(plain); i++)
        if (strcmp(tag + sizeof prefix - 1, plain[i]) == 0)
            return STATUS_OK;
    return REFUSE(node, "the tag '%.100s' is not understood; write plain numbers, lists and maps",
                  tag);
}

static Status take_value(Parser *parser, int depth, Node *node)
{
    const yaml_event_t *event = &parser->event;
    if (event->type == YAML_ALIAS_EVENT)
        return take_alias(parser, depth, node);
    const yaml_char_t *name = event->data.scalar.anchor, *tag = event->data.scalar.tag;
    if (event->type == YAML_SEQUENCE_START_EVENT) {
        node->kind = NODE_LIST;
        name = event->data.sequence_start.anchor;
        tag = event->data.sequence_start.tag;
    } else if (event->type == YAML_MAPPING_START_EVENT) {
        node->kind = NODE_MAP;
        name = event->data.mapping_start.anchor;
        tag = event->data.mapping_start.tag;
    } else {
        TRY(take_scalar(parser, node));
    }
    TRY(check_tag(node, (const char *)tag));
    TRY(count_node(node, depth));

    Anchor *anchor = NULL;
    if (name) {
        if (parser->anchor_count == TREE_MAX_ANCHORS)
            return REFUSE(node, "more anchors for aliases than the limit of %d", TREE_MAX_ANCHORS);
        anchor = &parser->anchors[parser->anchor_count++];
        anchor->name = copy_text((const char *)name);
    }
    if (node->kind == NODE_LIST || node->kind == NODE_MAP)
        TRY(take_items(parser, depth, node));
    if (anchor)
        anchor->node = node;
    return STATUS_OK;
}

/* Empty documents, as a stray "---" makes, are passed over. */
static Status take_stream(Parser *parser, int depth, Node *node)
{
    TRY(advance(parser));
    for (;;) {
        TRY(advance(parser));
        if (parser->event.type == YAML_STREAM_END_EVENT)
            return STATUS_OK;
        TRY(advance(parser));
        Node *document = node->kind == NODE_NULL ? node : node_create(node->tree, NODE_NULL, NULL);
        document->line = (int)parser->event.start_mark.line + 1;
        document->override = node->override;
        TRY(take_value(parser, depth, document));
        if (document != node && document->kind != NODE_NULL)
            return REFUSE(document, "a second YAML document begins here, and only one is read");
        TRY(advance(parser));
    }
}

/* The value of "\uXXXX", or zero. */
static unsigned long escaped_unit(const char *at)
{
    char digits[5] = "";
    if (at[0] != '\\' || at[1] != 'u' || strnlen(at, 6) < 6)
        return 0;
    memcpy(digits, at + 2, 4);
    return strspn(digits, "0123456789abcdefABCDEF") == 4 ? strtoul(digits, NULL, 16) : 0;
}

/* JSON writes a character above U+FFFF as "\uD83D\uDE00", and YAML as "\U0001F600". */
static void join_json_surrogates(Bytes *text)
{
    if (text->data[strspn(text->data, " \t\n")] != '{')
        return;
    char *out = text->data;
    for (const char *at = text->data; *at;) {
        const unsigned long high = escaped_unit(at), low = high ? escaped_unit(at + 6) : 0;
        if (high >> 10 == 0xD800 >> 10 && low >> 10 == 0xDC00 >> 10) {
            out += snprintf(out, 11, "\\U%08lX", 0x10000 + ((high & 0x3FF) << 10 | (low & 0x3FF)));
            at += 12;
            continue;
        }
        if (at[0] == '\\' && at[1] == '\\')
            *out++ = *at++;
        *out++ = *at++;
    }
    *out = '\0';
    text->size = (size_t)(out - text->data);
}

Status node_parse(Node *node, int depth, const char *data, size_t size)
{
    Bytes text;
    TRY(node_blame(node, text_decode(data, size, &text)));
    join_json_surrogates(&text);
    Parser *parser = NEW(Parser, 1);
    parser->text = text.data;
    parser->top = node;
    Status status = yaml_parser_initialize(&parser->yaml) ? STATUS_OK : refuse_syntax(parser);
    if (status == STATUS_OK) {
        yaml_parser_set_input_string(&parser->yaml, (const unsigned char *)text.data, text.size);
        status = take_stream(parser, depth, node);
    }
    yaml_event_delete(&parser->event);
    yaml_parser_delete(&parser->yaml);
    for (int i = 0; i < parser->anchor_count; i++)
        free(parser->anchors[i].name);
    free(parser);
    free(text.data);
    return status;
}

Status tree_parse(const char *path, const char *data, size_t size, Tree **tree)
{
    *tree = NEW(Tree, 1);
    **tree = (Tree){.path = copy_text(path), .length_unit = 1, .frequency_unit = 1};
    (*tree)->root = node_create(*tree, NODE_NULL, NULL);
    const Status status = node_parse((*tree)->root, 0, data, size);
    if (status != STATUS_OK) {
        tree_destroy(*tree);
        *tree = NULL;
    }
    return status;
}
