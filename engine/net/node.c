/* What there is to say about a node. */

#include "config.h"

#include "net/full.h"

#include <glib/gi18n-lib.h>

static RsNode *shown(RsNode *node)
{
    if (node != NULL && node->kind == RS_NODE_ENTRY)
        return node->right->producer;
    return node != NULL && node->kind == RS_NODE_SELECTOR ? node->parent : node;
}

RsNode *rs_node_left_input(const RsNode *node)
{
    return shown(node->parent ? node->parent : node->left.producer);
}

RsNode *rs_node_right_input(const RsNode *node)
{
    return node->right ? shown(node->right->producer) : NULL;
}

uint32_t rs_node_tokens(const RsNode *node)
{
    if (node->kind == RS_NODE_RULE)
        return node->left.count;
    return node->n_outputs ? node->outputs[0]->count : 0;
}

uint32_t rs_node_peak_tokens(const RsNode *node)
{
    uint32_t peak = node->kind == RS_NODE_RULE ? node->left.peak : 0;
    for (uint32_t i = 0; i < node->n_outputs; i++)
        peak = MAX(peak, node->outputs[i]->peak);
    return peak;
}

static void list_tests(GPtrArray *lines, const RsSemiProgram *program)
{
    static const char *const formats[] = {[RS_CONNECTIVE_NONE] = N_("check %s"),
                                          [RS_CONNECTIVE_EITHER] = N_("check either %s"),
                                          [RS_CONNECTIVE_AND] = N_("    and %s"),
                                          [RS_CONNECTIVE_OR] = N_("  or %s")};
    for (uint32_t i = 0; i < program->n_tests; i++) {
        const RsTest *test = &program->tests[i];
        g_ptr_array_add(lines, g_strdup_printf(_(formats[test->connective]), test->text));
    }
}

static void list_probe(GPtrArray *lines, const RsSemiProgram *program)
{
    GString *line =
        g_string_new(program->n_keys ? _("probe the hash table on") : _("take every partner"));
    for (uint32_t i = 0; i < program->n_keys; i++)
        g_string_append_printf(line, " %s", program->key_texts[i]);
    g_ptr_array_add(lines, g_string_free(line, FALSE));
}

static void list_procedure(GPtrArray *lines, const RsNode *node, bool full)
{
    bool has_environment = full || node->binds;
    if (has_environment)
        g_ptr_array_add(lines, g_strdup(_("mark the trail, make fresh cells")));
    g_ptr_array_add(lines, g_strdup_printf(_("run %s"), node->label));
    for (uint32_t i = 0; has_environment && i < node->n_slots; i++) {
        g_autofree char *name =
            node->slot_names[i] == RS_NONE
                ? g_strdup("")
                : rs_to_text(node->slot_names[i], RS_NONE, RS_SYNTAX_LISP_SOURCE, 0);
        g_ptr_array_add(lines, g_strdup_printf(_("slot %u ← unified value of ?%s"), i + 1, name));
    }
    g_ptr_array_add(lines,
                    g_strdup(has_environment ? _("make a token for each success, unwind the trail")
                                             : _("pass the token on for each success")));
}

/* The lines are: the probe or question, if there is one; the tests; the result; the tests after. */
uint32_t rs_node_first_test_line(const RsNode *node)
{
    const RsQuestion *question = &node->question;
    if (node->kind == RS_NODE_DISCRIMINATION)
        return node->semi.n_tests == 0 || question->checks_length || question->is_segment;
    return node->right != NULL;
}

GPtrArray *rs_node_semi_listing(const RsNode *node)
{
    static const char *const results[] = {
        [RS_NODE_MATCH] = N_("make a token of the fact"),
        [RS_NODE_JOIN] = N_("make a token of the pair"),
        [RS_NODE_NOT] = N_("block the left token; with no partner, pass it on"),
        [RS_NODE_EXISTS] = N_("pass the left token on, once"),
        [RS_NODE_RULE] = N_("fetch the variables from the facts, run the body"),
        [RS_NODE_ENTRY] = NULL,
    };
    GPtrArray *lines = g_ptr_array_new_with_free_func(g_free);
    if (node->kind == RS_NODE_PROCEDURE)
        list_procedure(lines, node, false);
    else if (node->right != NULL)
        list_probe(lines, &node->semi);
    else if (rs_node_first_test_line(node) != 0)
        g_ptr_array_add(lines, g_strdup_printf(_("follow the branch for %s"), node->label));
    list_tests(lines, &node->semi);
    if (results[node->kind] != NULL)
        g_ptr_array_add(lines, g_strdup(_(results[node->kind])));
    list_tests(lines, &node->after);
    if (node->kind == RS_NODE_TEST)
        g_ptr_array_add(lines, g_strdup(_("pass the token on")));
    return lines;
}

GPtrArray *rs_node_full_listing(const RsNode *node, bool even_if_saved)
{
    GPtrArray *lines = g_ptr_array_new_with_free_func(g_free);
    if (node->semi_only && !even_if_saved)
        return lines;
    if (node->kind == RS_NODE_PROCEDURE) {
        list_procedure(lines, node, true);
    } else if (node->kind == RS_NODE_RULE) {
        g_ptr_array_add(lines, g_strdup(_("make fresh cells for the environment's variables")));
        g_ptr_array_add(lines, g_strdup(_("run the body, dereferencing each variable")));
    } else if (node->kind == RS_NODE_MATCH || node->right != NULL) {
        RsFullProgram program = node->full.n_instructions ? node->full : rs_full_compile(node);
        for (uint32_t i = 0; i < program.n_instructions; i++)
            g_ptr_array_add(lines, g_strdup(program.instructions[i].text));
    }
    return lines;
}

uint32_t rs_branch_facts(const RsBranch *branch, const RsPool *pool, RsHandle token, RsFact **facts)
{
    uint32_t n = branch->level - branch->has_attached_test;
    RsFact **next = facts + n;
    for (uint32_t level = branch->level; level > 0; level--) {
        if (level != 2 || !branch->has_attached_test)
            *--next = rs_token(pool, token)->fact;
        token = rs_token(pool, token)->parent;
    }
    return n;
}
