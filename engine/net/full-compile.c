/* The match and join compilers of the paper's sections 3.2.2 and 3.2.3. */

#include "config.h"

#include "net/full.h"

#include <glib/gi18n-lib.h>

#define TEXT_LIMIT 60

typedef struct {
    const RsNode *node;
    const RsUse *use;
    RsRule *rule;
    GArray *instructions;
    RsFullProgram program;
} Compiler;

static void add(Compiler *compiler, RsFullInstruction instruction)
{
    g_array_append_val(compiler->instructions, instruction);
}

static void add_copy(Compiler *compiler, RsFullInstruction instruction, RsVariableId variable)
{
    instruction.text = rs_rule_printf(compiler->rule, _("slot %u ← unified value of %s"),
                                      ++compiler->program.n_slots,
                                      rs_rule_variable(compiler->rule, variable)->text);
    add(compiler, instruction);
}

static void add_unify(Compiler *compiler, RsFullInstruction instruction, const char *what)
{
    g_autofree char *term = rs_to_text(instruction.term, compiler->program.variables.names,
                                       RS_SYNTAX_LISP_SOURCE, TEXT_LIMIT);
    instruction.text = rs_rule_printf(compiler->rule, _("unify %s with %s"), term, what);
    add(compiler, instruction);
}

static RsVariables name_variables(RsRule *rule, const RsVariableId *variables, uint32_t n)
{
    RsValue names = rs_rule_keep(rule, rs_vector_new(rule->heap, NULL, n));
    for (uint32_t i = 0; i < n; i++)
        rs_vector(names)->items[i] = rs_rule_variable(rule, variables[i])->name;
    return (RsVariables){n, names};
}

/* Constants are unified too: discrimination takes a fact's variables to be independent. */
static void compile_term_match(Compiler *compiler, const RsPattern *pattern)
{
    compiler->program.variables =
        name_variables(compiler->rule, pattern->variables, pattern->n_variables);
    add_unify(compiler,
              (RsFullInstruction){RS_FULL_UNIFY_FIELD, rs_car(pattern->term),
                                  .location.access = RS_ACCESS_NAME},
              _("the predicate"));
    RsValue rest = rs_cdr(pattern->term);
    uint16_t field = 0;
    for (; rs_is_cons(rest); rest = rs_cdr(rest), field++) {
        g_autofree char *what = g_strdup_printf(_("argument %u"), field + 1);
        add_unify(compiler,
                  (RsFullInstruction){RS_FULL_UNIFY_FIELD, rs_car(rest), rest,
                                      .location = {RS_ACCESS_FIELD, .field = field}},
                  what);
    }
    add_unify(compiler,
              (RsFullInstruction){RS_FULL_UNIFY_REST, rest,
                                  .location = {RS_ACCESS_REST, .field = field, .path = ""}},
              _("the remaining arguments"));
    for (uint32_t i = 0; i < pattern->n_variables; i++) {
        add_copy(compiler, (RsFullInstruction){RS_FULL_COPY_TERM, rs_variable(i)},
                 pattern->variables[i]);
    }
}

static bool has_value(const RsLocation *location)
{
    return location->access != RS_ACCESS_UNBOUND &&
           (location->access != RS_ACCESS_FACT || location->slot != RS_NO_SLOT);
}

/* Facts with slots are always ground, so this runs only when the full path is forced. */
static void compile_slot_match(Compiler *compiler)
{
    RsRule *rule = compiler->rule;
    for (const RsNode *node = compiler->node->parent; node != NULL; node = node->parent) {
        if (node->question.constant != RS_NONE) {
            add(compiler,
                (RsFullInstruction){RS_FULL_UNIFY_FIELD, node->question.constant,
                                    .location = node->question.location,
                                    .text = rs_rule_printf(rule, _("unify %s"), node->label)});
        }
    }
    g_autoptr(GArray) variables = g_array_new(FALSE, FALSE, sizeof(RsVariableId));
    for (RsVariableId id = 1; id <= rs_rule_n_variables(rule); id++) {
        const RsLocation *location = &compiler->use->in_match[id];
        if (!has_value(location))
            continue;
        const char *text =
            rs_rule_printf(rule, _("unify %s with its field"), rs_rule_variable(rule, id)->text);
        add(compiler, (RsFullInstruction){RS_FULL_UNIFY_FIELD, rs_variable(variables->len),
                                          .location = *location, .text = text});
        g_array_append_val(variables, id);
    }
    const RsVariableId *ids = (const RsVariableId *)(const void *)variables->data;
    compiler->program.variables = name_variables(rule, ids, variables->len);
    for (guint i = 0; i < variables->len; i++)
        add_copy(compiler, (RsFullInstruction){RS_FULL_COPY_TERM, rs_variable(i)}, ids[i]);
}

static int compare_slots(gconstpointer a, gconstpointer b, gpointer locations)
{
    const RsLocation *all = locations;
    return all[*(const RsVariableId *)a].slot - all[*(const RsVariableId *)b].slot;
}

static void compile_copies(Compiler *compiler)
{
    const RsUse *use = compiler->use;
    g_autoptr(GArray) variables = g_array_new(FALSE, FALSE, sizeof(RsVariableId));
    for (RsVariableId id = 1; id <= rs_rule_n_variables(compiler->rule); id++) {
        if (has_value(&use->locations[id]))
            g_array_append_val(variables, id);
    }
    g_array_sort_with_data(variables, compare_slots, (gpointer)use->locations);
    for (guint i = 0; i < variables->len; i++) {
        RsVariableId id = g_array_index(variables, RsVariableId, i);
        bool on_right = use->locations[id].level == compiler->node->level;
        add_copy(compiler,
                 (RsFullInstruction){on_right ? RS_FULL_COPY_RIGHT : RS_FULL_COPY_LEFT,
                                     .location = on_right ? use->in_match[id] : use->locations[id]},
                 id);
    }
}

static void compile_join(Compiler *compiler)
{
    const RsNode *node = compiler->node;
    const RsSemiProgram *semi = &node->semi;
    for (uint32_t key = 0; key < semi->n_keys; key++) {
        const RsLoad *load = semi->left_loads;
        while (load->target != key)
            load++;
        const char *name = semi->key_texts[key];
        add(compiler,
            (RsFullInstruction){
                RS_FULL_UNIFY_KEY, .location = load->location, .other = node->right->key[key],
                .text =
                    rs_rule_printf(compiler->rule, _("unify left %s with right %s"), name, name)});
    }
    if (semi->n_tests != 0)
        add(compiler, (RsFullInstruction){RS_FULL_TEST, .text = _("run the semi program's tests")});
    if (node->kind == RS_NODE_JOIN)
        compile_copies(compiler);
}

RsFullProgram rs_full_compile(const RsNode *node)
{
    const RsUse *use = g_ptr_array_index(node->uses, 0);
    g_autoptr(GArray) instructions = g_array_new(FALSE, FALSE, sizeof(RsFullInstruction));
    Compiler compiler = {node, use, use->branch->rule, instructions};

    add(&compiler,
        (RsFullInstruction){RS_FULL_BEGIN, .text = _("mark the trail, make fresh cells")});
    if (node->kind != RS_NODE_MATCH)
        compile_join(&compiler);
    else if (node->term != RS_NONE)
        compile_term_match(&compiler, &use->condition->pattern);
    else
        compile_slot_match(&compiler);
    bool makes_token = node->kind == RS_NODE_MATCH || node->kind == RS_NODE_JOIN;
    add(&compiler,
        (RsFullInstruction){RS_FULL_FINISH, .text = makes_token
                                                        ? _("make the token, unwind the trail")
                                                        : _("block the token, unwind the trail")});

    compiler.program.n_instructions = instructions->len;
    compiler.program.instructions = rs_rule_copy(compiler.rule, instructions->data,
                                                 instructions->len * sizeof(RsFullInstruction));
    return compiler.program;
}
