#include "lang/clips/print.h"

void rs_clips_print_slot(GString *out, const RsClipsSlot *slot, RsValue value)
{
    g_string_append_printf(out, "(%s", rs_clips_text(slot->name));
    const RsValue *items = slot->is_multislot ? rs_vector(value)->items : &value;
    for (uint32_t i = 0; i < (slot->is_multislot ? rs_vector(value)->length : 1); i++)
        rs_print(g_string_append_c(out, ' '), items[i], RS_SYNTAX_CLIPS);
    g_string_append_c(out, ')');
}

static void print_number(GString *out, const RsFact *fact)
{
    g_string_append_printf(out, "f-%-5" G_GUINT64_FORMAT " ", fact->number);
}

void rs_clips_print_fact(GString *out, const RsFact *fact)
{
    print_number(out, fact);
    rs_fact_print(fact, RS_SYNTAX_CLIPS, out);
}

void rs_clips_print_basis(GString *out, RsFact *const *facts, size_t n)
{
    for (size_t i = 0; i < MAX(n, 1); i++) {
        if (i > 0)
            g_string_append_c(out, ',');
        if (i < n && facts[i] != NULL)
            g_string_append_printf(out, "f-%" G_GUINT64_FORMAT, facts[i]->number);
        else
            g_string_append_c(out, '*');
    }
}

void rs_clips_print_activation(const RsClips *clips, GString *out, const RsActivation *activation)
{
    const RsBranch *branch = activation->branch;
    g_autofree RsFact **facts = g_new(RsFact *, branch->level + 1);
    g_string_append_printf(out, "%-6d %s: ", (int)activation->salience, branch->rule->name);
    rs_clips_print_basis(
        out, facts,
        rs_branch_facts(branch, &clips->engine->network->pool, activation->token, facts));
}

void rs_clips_print_changes(GString *out, const RsFact *fact, const bool *changed)
{
    const RsClipsTemplate *template = rs_clips_template_of(fact);
    print_number(out, fact);
    g_string_append_printf(out, "(%s", rs_clips_text(template->construct.name));
    for (uint32_t i = 0; i < template->n_slots; i++) {
        if (changed[i])
            rs_clips_print_slot(g_string_append_c(out, ' '), &template->slots[i], fact->fields[i]);
        else if (i == 0 || changed[i - 1])
            g_string_append(out, " ...");
    }
    g_string_append_c(out, ')');
}

GPtrArray *rs_clips_token_facts(const RsNetwork *network, RsHandle handle)
{
    GPtrArray *facts = g_ptr_array_new();
    uint32_t level = rs_network_home(network, rs_token(&network->pool, handle))->level;
    for (level = MAX(level, 1); level > 0; level--) {
        const RsToken *token = rs_token(&network->pool, handle);
        if (level != 2 || !rs_network_home(network, token)->producer->attached)
            g_ptr_array_insert(facts, 0, token->fact);
        handle = token->parent;
    }
    return facts;
}

void rs_clips_print_token(const RsClips *clips, GString *out, RsHandle token)
{
    g_autoptr(GPtrArray) facts = rs_clips_token_facts(clips->engine->network, token);
    rs_clips_print_basis(out, (RsFact *const *)facts->pdata, facts->len);
}
