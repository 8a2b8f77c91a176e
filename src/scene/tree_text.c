/* A tree back into YAML, and into a hash. */
#include "base/alloc.h"
#include "base/text.h"
#include "scene/tree.h"

#include <string.h>
#include <yaml.h>

typedef struct {
    char *text;
    int64_t length, capacity;
} Buffer;

static int append(void *context, unsigned char *data, size_t size)
{
    Buffer *buffer = context;
    buffer->text =
        alloc_reserve(buffer->text, &buffer->capacity, buffer->length + (int64_t)size + 1, 1);
    memcpy(buffer->text + buffer->length, data, size);
    buffer->length += (int64_t)size;
    buffer->text[buffer->length] = '\0';
    return 1;
}

static void emit_scalar(yaml_emitter_t *emitter, const char *text, bool quoted)
{
    yaml_event_t event;
    if (yaml_scalar_event_initialize(&event, NULL, NULL, (yaml_char_t *)text, -1, 1, 1,
                                     quoted ? YAML_DOUBLE_QUOTED_SCALAR_STYLE
                                            : YAML_ANY_SCALAR_STYLE))
        yaml_emitter_emit(emitter, &event);
}

static void emit_node(yaml_emitter_t *emitter, const Node *node)
{
    if (node->kind != NODE_LIST && node->kind != NODE_MAP) {
        emit_scalar(emitter, node->text ? node->text : "null", node->quoted);
        return;
    }
    bool flat = true;
    for (int i = 0; i < node->count; i++)
        flat = flat && node->items[i]->count == 0;
    yaml_event_t event;
    if (node->kind == NODE_LIST)
        yaml_sequence_start_event_initialize(
            &event, NULL, NULL, 1, flat ? YAML_FLOW_SEQUENCE_STYLE : YAML_BLOCK_SEQUENCE_STYLE);
    else
        yaml_mapping_start_event_initialize(
            &event, NULL, NULL, 1, flat ? YAML_FLOW_MAPPING_STYLE : YAML_BLOCK_MAPPING_STYLE);
    yaml_emitter_emit(emitter, &event);
    for (int i = 0; i < node->count; i++) {
        if (node->kind == NODE_MAP)
            emit_scalar(emitter, node->items[i]->key, false);
        emit_node(emitter, node->items[i]);
    }
    if (node->kind == NODE_LIST)
        yaml_sequence_end_event_initialize(&event);
    else
        yaml_mapping_end_event_initialize(&event);
    yaml_emitter_emit(emitter, &event);
}

/* The emitter fails only for want of memory, or on text that the parser would not have let in. */
char *tree_text(const Tree *tree)
{
    Buffer buffer = {.text = NEW(char, 1)};
    yaml_emitter_t emitter;
    yaml_event_t event;
    yaml_emitter_initialize(&emitter);
    yaml_emitter_set_output(&emitter, append, &buffer);
    yaml_emitter_set_unicode(&emitter, 1);
    yaml_emitter_set_width(&emitter, 100);
    yaml_stream_start_event_initialize(&event, YAML_UTF8_ENCODING);
    yaml_emitter_emit(&emitter, &event);
    yaml_document_start_event_initialize(&event, NULL, NULL, NULL, 1);
    yaml_emitter_emit(&emitter, &event);
    emit_node(&emitter, tree->root);
    yaml_document_end_event_initialize(&event, 1);
    yaml_emitter_emit(&emitter, &event);
    yaml_stream_end_event_initialize(&event);
    yaml_emitter_emit(&emitter, &event);
    yaml_emitter_delete(&emitter);
    return buffer.text;
}

/* FNV-1a. Stored runs hold these hashes, so a change here would keep them from resuming. */
uint64_t hash_bytes(uint64_t hash, const void *data, size_t size)
{
    for (size_t i = 0; i < size; i++)
        hash = (hash ^ ((const unsigned char *)data)[i]) * 0x100000001B3U;
    return hash;
}

static uint64_t hash_word(const char *text)
{
    uint64_t hash = 0xCBF29CE484222325U;
    for (; *text; text++)
        hash = hash_bytes(hash, &(char){text_lower(*text)}, 1);
    return hash;
}

/* Spreads every bit, so that the sums over a map's keys cannot cancel. */
static uint64_t combine(uint64_t first, uint64_t second)
{
    const uint64_t hash = hash_bytes(first, &second, sizeof second);
    return (hash ^ hash >> 32) * 0x9E3779B97F4A7C15U ^ hash >> 29;
}

static uint64_t hash_scalar(const char *text)
{
    const size_t length = strlen(text);
    const bool long_integer = length > 15 && strspn(text, "0123456789") == length;
    double value = 0;
    if (long_integer || !text_number(text, length, &value))
        return hash_word(text);
    value += 0.0; /* -0 is 0 */
    return hash_bytes(hash_word("number"), &value, sizeof value);
}

/* Zero stands for nothing at all, so an empty map equals an absent one. */
uint64_t tree_hash(const Node *node)
{
    if (node->incidental)
        return 0;
    if (node->kind == NODE_SCALAR)
        return hash_scalar(node->text);
    uint64_t hash = 0;
    for (int i = 0; i < node->count; i++) {
        const uint64_t item = tree_hash(node->items[i]);
        if (node->kind == NODE_LIST)
            hash = combine(hash + 1, item);
        else if (item != 0)
            hash += combine(hash_word(node->items[i]->key), item);
    }
    return hash;
}
