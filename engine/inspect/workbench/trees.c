#include "inspect/workbench/trees.h"

#include "inspect/info.h"
#include "inspect/workbench/words.h"

/* More than this could not be read, nor laid out while the user types. */
enum {
    MOST_NODES = 200
};

typedef struct {
    RsTreeNode shown;
    RsValue value;
} Node;

struct RsTrees {
    RsWorkbenchInfo *info;
    RsPrinter *printer;
    GArray *nodes; /* of Node */
    GArray *focus; /* of RsTreeFocus */
    int roots[2];
    bool in_terms; /* events have positions in the two trees */
};

static Node *node_at(const RsTrees *self, int index)
{
    return &g_array_index(self->nodes, Node, index);
}

static bool is_full(const RsTrees *self)
{
    return self->nodes->len > MOST_NODES;
}

static int add_node(RsTrees *self, RsTreeKind kind, RsValue value, int parent, int owner)
{
    Node node = {{kind, "=", parent, .cell = -1, .owner = owner, .target = -1}, value};
    if (kind == RS_TREE_COMPOUND) {
        node.shown.label = rs_is_cons(value) ? "( )" : "[ ]";
    } else if (kind != RS_TREE_ROOT) {
        GString *label = g_string_new(NULL);
        rs_words_term(self->printer, label, rs_loose(value));
        node.shown.label = rs_info_take_string(self->info, label);
    }
    g_array_append_val(self->nodes, node);
    return (int)self->nodes->len - 1;
}

static int find_cell(const RsTrees *self, RsValue cell)
{
    for (int i = 0; i < (int)self->nodes->len; i++) {
        if (node_at(self, i)->shown.kind == RS_TREE_CELL && node_at(self, i)->value == cell)
            return i;
    }
    return -1;
}

void rs_trees_add_cell(RsTrees *trees, RsCell *cell)
{
    if (!is_full(trees) && find_cell(trees, rs_value(cell)) < 0)
        add_node(trees, RS_TREE_CELL, rs_value(cell), -1, -1);
}

/* A list is one node, with a child for each item. The limit on nodes bounds the recursion. */
static int add_tree(RsTrees *self, RsValue term, int parent, int owner)
{
    if (is_full(self))
        return 0;
    if (rs_is_cell(term)) {
        rs_trees_add_cell(self, rs_cell(term));
        int leaf = add_node(self, RS_TREE_VARIABLE, term, parent, owner);
        node_at(self, leaf)->shown.cell = find_cell(self, term);
        return leaf;
    }
    if (!rs_is_cons(term) && rs_kind(term) != RS_KIND_PREDICATION)
        return add_node(self, RS_TREE_ATOM, term, parent, owner);
    int list = add_node(self, RS_TREE_COMPOUND, term, parent, owner);
    do {
        add_tree(self, rs_car(term), list, owner);
        term = rs_cdr(term);
    } while (rs_is_cons(term));
    if (term != RS_NIL) {
        int tail = add_tree(self, term, list, owner);
        node_at(self, tail)->shown.is_tail = true;
    }
    return list;
}

RsTrees *rs_trees_new(RsWorkbenchInfo *info, RsPrinter *printer, RsValue left, RsValue right)
{
    RsTrees *self = g_new0(RsTrees, 1);
    self->info = info;
    self->printer = printer;
    self->nodes = g_array_new(false, false, sizeof(Node));
    self->focus = g_array_new(false, false, sizeof(RsTreeFocus));
    int root = add_node(self, RS_TREE_ROOT, RS_NONE, -1, -1);
    self->roots[0] = add_tree(self, left, root, -1);
    self->roots[1] = add_tree(self, right, root, -1);
    return self;
}

/* The first child of `parent` that comes after the node `after`, or -1. */
static int next_child(const RsTrees *self, int parent, int after)
{
    for (int i = after + 1; i < (int)self->nodes->len; i++) {
        if (node_at(self, i)->shown.parent == parent)
            return i;
    }
    return -1;
}

static int dereference(const RsTrees *self, int node)
{
    while (node >= 0) {
        const RsTreeNode *shown = &node_at(self, node)->shown;
        int next = shown->kind == RS_TREE_VARIABLE ? shown->cell : shown->target;
        if (next < 0)
            break;
        node = next;
    }
    return node;
}

/* The node at a position, or -1. The rest of a list has no node, and gives its first item. */
static int locate(const RsTrees *self, int node, RsPosition position)
{
    int list = -1; /* while in the rest of this list, `node` is its first item */
    for (size_t i = 0; i < position.depth && node >= 0; i++) {
        if (list < 0) {
            list = dereference(self, node);
            node = next_child(self, list, list);
        }
        if (node >= 0 && position.indices[i] == 1)
            node = next_child(self, list, node);
        if (node < 0 || position.indices[i] == 0 || node_at(self, node)->shown.is_tail)
            list = -1;
    }
    return node;
}

static void note_binding(RsTrees *self, uint32_t move, const RsFineEvent *event, RsTreeFocus focus)
{
    RsValue value = event->left.value;
    const int candidates[] = {dereference(self, focus.left), dereference(self, focus.right)};
    int target = rs_is_cell(value) ? find_cell(self, value) : -1;
    for (size_t i = 0; i < G_N_ELEMENTS(candidates) && target < 0; i++) {
        if (candidates[i] >= 0 && node_at(self, candidates[i])->value == value)
            target = candidates[i];
    }
    if (target < 0)
        target = add_tree(self, value, -1, focus.cell);
    RsTreeNode *cell = &node_at(self, focus.cell)->shown;
    cell->target = target;
    cell->bound_at = move;
    cell->unbound_at = UINT32_MAX;
}

void rs_trees_follow(uint32_t move, const RsFineEvent *event, void *trees)
{
    RsTrees *self = trees;
    RsTreeFocus focus = {-1, -1, -1};
    if (event && !is_full(self)) {
        if (event->kind == RS_FINE_BEGIN)
            self->in_terms = event->left.value == node_at(self, self->roots[0])->value &&
                             event->right.value == node_at(self, self->roots[1])->value;
        else if (event->kind > RS_FINE_CLASH)
            self->in_terms = false;
        if (self->in_terms) {
            focus.left = locate(self, self->roots[0], event->position);
            focus.right = locate(self, self->roots[1], event->position);
        }
        focus.cell = find_cell(self, rs_value(event->cell));
        if (focus.cell >= 0 && event->kind == RS_FINE_BIND)
            note_binding(self, move, event, focus);
        if (focus.cell >= 0 && event->kind == RS_FINE_UNWIND && event->ok)
            node_at(self, focus.cell)->shown.unbound_at = move;
    }
    g_array_set_size(self->focus, move);
    g_array_append_val(self->focus, focus);
}

void rs_trees_finish(RsTrees *trees)
{
    RsWorkbenchInfo *info = trees->info;
    info->n_nodes = is_full(trees) ? 0 : trees->nodes->len;
    RsTreeNode *nodes = rs_info_array(info, RsTreeNode, info->n_nodes);
    for (uint32_t i = 0; i < info->n_nodes; i++)
        nodes[i] = node_at(trees, (int)i)->shown;
    info->nodes = nodes;
    info->focus = rs_info_take(info, g_array_free(trees->focus, false));
    g_array_unref(trees->nodes);
    g_free(trees);
}
