#include "net/build.h"
#include "net/open-index.h"

RsNode *rs_node_new(RsNetwork *network, RsNodeKind kind, const char *label, RsSpan span)
{
    RsNode *node = g_new0(RsNode, 1);
    bool hidden = kind == RS_NODE_SELECTOR || kind == RS_NODE_ENTRY;
    node->kind = kind;
    node->id = hidden ? 0 : network->nodes->len;
    node->label = label ? label : "";
    node->span = span;
    node->added_at = network->history ? network->history->length : 0;
    node->children = g_ptr_array_new();
    node->uses = g_ptr_array_new();
    g_ptr_array_add(hidden ? network->hidden : network->nodes, node);
    return node;
}

RsNode *rs_build_node(RsBuild *build, RsNodeKind kind, const char *label, RsSpan span)
{
    RsNode *node = rs_node_new(build->network, kind, label, span);
    node->fresh = true;
    node->semi_only = true;
    g_ptr_array_add(build->made, node);
    return node;
}

void rs_node_free(RsNode *node)
{
    if (node == NULL)
        return;
    g_clear_pointer(&node->open_index, rs_open_index_free);
    g_clear_pointer(&node->by_constant, g_hash_table_unref);
    g_ptr_array_unref(node->children);
    g_ptr_array_unref(node->uses);
    g_free(node->outputs);
    g_free(node);
}

/* For the two small arrays of pointers that propagation walks. */
static void *insert_pointer(void *array, uint32_t *length, uint32_t position, void *pointer)
{
    void **items = g_renew(void *, array, *length + 1);
    memmove(items + position + 1, items + position, (*length - position) * sizeof(void *));
    items[position] = pointer;
    ++*length;
    return items;
}

static void remove_pointer(void *array, uint32_t *length, const void *pointer)
{
    void **items = array;
    uint32_t position = 0;
    while (items[position] != pointer)
        position++;
    --*length;
    memmove(items + position, items + position + 1, (*length - position) * sizeof(void *));
}

static void add_output(RsNetwork *network, RsNode *producer, RsMemory *memory, uint32_t position)
{
    memory->producer = producer;
    memory->level = producer->level;
    memory->id = network->n_memories++;
    if ((memory->id & (memory->id - 1)) == 0)
        network->memories = g_renew(RsMemory *, network->memories, 2 * (size_t)memory->id + 1);
    network->memories[memory->id] = memory;
    producer->outputs = insert_pointer(producer->outputs, &producer->n_outputs, position, memory);
}

void rs_link_left(RsNetwork *network, RsNode *producer, RsNode *consumer, uint32_t position)
{
    consumer->left.n_keys = consumer->semi.n_keys;
    consumer->left.consumer = consumer;
    add_output(network, producer, &consumer->left, position);
}

RsMemory *rs_add_right_memory(RsNetwork *network, RsNode *producer, const RsLocation *key,
                              uint32_t n_keys)
{
    RsMemory *memory = g_new0(RsMemory, 1);
    memory->is_right = true;
    memory->n_keys = n_keys;
    memory->arrive = rs_arrive_right;
    memory->key = key;
    add_output(network, producer, memory, 0);
    return memory;
}

void rs_link_right(RsMemory *memory, RsNode *consumer)
{
    consumer->right = memory;
    memory->consumers = insert_pointer(memory->consumers, &memory->n_consumers, 0, consumer);
}

/* While the producer has other outputs, its results live on in them, and the history says nothing.
 */
static void close_memory(RsNetwork *network, RsMemory *memory)
{
    RsNode *producer = memory->producer;
    network->quiet = producer->n_outputs > 1 || producer->kind == RS_NODE_ENTRY;
    rs_remove_all(network, memory);
    network->quiet = false;
    rs_memory_clear(memory);
    remove_pointer(producer->outputs, &producer->n_outputs, memory);
}

static void leave_tree(RsNetwork *network, RsNode *node, GPtrArray *retired)
{
    RsNode *parent = node->parent;
    if (parent == network->root) {
        RsRelation *relation = (RsRelation *)node->relation;
        (relation ? relation->trees : network->any_name)[node->wants_false] = NULL;
        return;
    }
    g_ptr_array_remove(parent->children, node);
    if (parent->by_constant != NULL)
        g_hash_table_remove(parent->by_constant, GSIZE_TO_POINTER(node->question.constant));
    rs_retire(network, parent, retired);
}

void rs_retire(RsNetwork *network, RsNode *node, GPtrArray *retired)
{
    if (node == network->root || node->removed || node->n_outputs != 0 || node->children->len != 0)
        return;
    node->removed = true;
    g_ptr_array_add(retired, node);
    if (node->left.producer != NULL)
        close_memory(network, &node->left);
    if (node->right != NULL) {
        remove_pointer(node->right->consumers, &node->right->n_consumers, node);
        if (node->right->n_consumers == 0)
            close_memory(network, node->right);
        rs_retire(network, node->right->producer, retired);
    }
    g_clear_pointer(&node->open_index, rs_open_index_free);
    if (node->left.producer != NULL)
        rs_retire(network, node->left.producer, retired);
    if (node->parent != NULL)
        leave_tree(network, node, retired);
}
