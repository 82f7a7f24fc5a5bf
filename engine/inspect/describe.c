#include "config.h"

#include "inspect/describe.h"

#include "net/key-parts.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#define VALUE_LIMIT 200

void rs_shorten(GString *text, size_t limit)
{
    if (text->len <= limit)
        return;
    while (limit > 0 && (text->str[limit] & 0xc0) == 0x80)
        limit--;
    g_string_append(g_string_truncate(text, limit), "…");
}

char *rs_one_line(const char *text, size_t length, size_t limit)
{
    GString *line = g_string_new(NULL);
    bool gap = false;
    for (size_t i = 0; i < length && line->len <= limit; i++) {
        if (g_ascii_isspace(text[i])) {
            gap = line->len > 0;
            continue;
        }
        if (gap)
            g_string_append_c(line, ' ');
        g_string_append_c(line, text[i]);
        gap = false;
    }
    rs_shorten(line, limit);
    return g_string_free(line, FALSE);
}

const char *rs_find_word(const char *text, const char *word)
{
    static const char delimiters[] = " ,()[]~|&";
    size_t length = strlen(word);
    for (const char *at = strstr(text, word); at && length; at = strstr(at + 1, word))
        if ((at == text || strchr(delimiters, at[-1])) && strchr(delimiters, at[length]))
            return at;
    return NULL;
}

char *rs_describe_span(const RsSession *session, RsSpan span, size_t limit)
{
    const RsSource *source = rs_sources_get(session->sources, span.source);
    return source ? rs_one_line(source->text + span.start, span.end - span.start, limit)
                  : g_strdup("");
}

char *rs_describe_value(const RsSession *session, RsValue value, RsValue names)
{
    return rs_to_text(value, names, session->syntax, VALUE_LIMIT);
}

char *rs_describe_node(const RsNode *node)
{
    static const char *const words[] = {
        [RS_NODE_DISCRIMINATION] = N_("discrimination"),
        [RS_NODE_MATCH] = N_("match"),
        [RS_NODE_JOIN] = N_("join"),
        [RS_NODE_NOT] = N_("not"),
        [RS_NODE_EXISTS] = N_("exists"),
        [RS_NODE_TEST] = N_("test"),
        [RS_NODE_PROCEDURE] = N_("procedure"),
        [RS_NODE_RULE] = N_("rule"),
    };
    if (node->kind == RS_NODE_ROOT)
        return g_strdup(_("root"));
    return g_strdup_printf("%s %u", _(words[node->kind]), node->id);
}

static void append_fact_name(GString *out, const RsSession *session, RsStep fact)
{
    g_string_append_printf(out, "f-%" G_GUINT64_FORMAT,
                           rs_recall_fact(session->history, fact)->number);
}

char *rs_describe_fact_name(const RsSession *session, RsStep fact)
{
    GString *name = g_string_new(NULL);
    append_fact_name(name, session, fact);
    return g_string_free(name, FALSE);
}

char *rs_describe_statement(const RsSession *session, const RsFact *fact)
{
    GString *text = g_string_new(NULL);
    rs_fact_print(fact, session->syntax, text);
    rs_shorten(text, RS_TEXT_LIMIT);
    return g_string_free(text, FALSE);
}

char *rs_describe_fact(const RsSession *session, RsStep fact)
{
    return rs_describe_statement(session, rs_recall_fact(session->history, fact));
}

char *rs_describe_named_fact(const RsSession *session, RsStep fact)
{
    g_autofree char *name = rs_describe_fact_name(session, fact);
    g_autofree char *text = rs_describe_fact(session, fact);
    return g_strconcat(name, " ", text, NULL);
}

char *rs_describe_token(const RsSession *session, RsStep token)
{
    g_autoptr(GArray) facts = rs_steps_new();
    rs_recall_facts(session->history, token, facts);
    GString *text = g_string_new(facts->len == 0 ? "*" : "");
    for (unsigned i = 0; i < facts->len; i++) {
        g_string_append(text, i > 0 ? ", " : "");
        append_fact_name(text, session, rs_steps_at(facts, i));
    }
    return g_string_free(text, FALSE);
}

const RsNode *rs_maker_of(const RsSession *session, RsStep token)
{
    return rs_session_node(session, rs_history_event(session->history, token)->node);
}

const RsNode *rs_terminal_of(const RsSession *session, RsStep step)
{
    const RsEvent *event = rs_history_event(session->history, step);
    return rs_maker_of(session, event->kind == RS_EVENT_ACTIVATION ? step : event->a);
}

/* A node's label and programs keep the words of its first rule, even once that rule is removed. */
static const RsUse *first_use(const RsNode *node)
{
    return node->uses && node->uses->len > 0 ? g_ptr_array_index(node->uses, 0) : NULL;
}

/* The use of `maker` that feeds a use of `node`: the nearest before it in the same branch. */
static const RsUse *use_feeding(const RsNode *maker, RsViewpoint viewpoint)
{
    const RsNode *node = viewpoint.node;
    const RsUse *fed = node && node != maker ? first_use(node) : NULL;
    if (fed && viewpoint.on_right && fed->match == maker)
        return fed;
    const RsUse *feeding = NULL;
    for (uint32_t i = 0; fed && fed->branch->uses[i] != fed; i++)
        if (fed->branch->uses[i]->node == maker)
            feeding = fed->branch->uses[i];
    return feeding ? feeding : first_use(maker);
}

const RsRule *rs_named_bindings(RsSession *session, RsStep token, RsViewpoint viewpoint,
                                GArray *bindings, RsVariables *variables)
{
    const RsBranch *branch = viewpoint.node ? viewpoint.node->branch : NULL;
    if (branch) {
        *variables = rs_recall_branch_bindings(session->recall, token, branch, bindings);
    } else {
        const RsUse *use = use_feeding(rs_maker_of(session, token), viewpoint);
        if (!use)
            return NULL;
        *variables = rs_recall_bindings(session->recall, token, use, bindings);
        branch = use->branch;
    }
    for (unsigned i = bindings->len; i-- > 0;) {
        const RsRuleVariable *variable =
            rs_rule_variable(branch->rule, g_array_index(bindings, RsRecalledBinding, i).variable);
        if (variable->name == RS_NONE ||
            (viewpoint.code && !rs_find_word(viewpoint.code, variable->text)))
            g_array_remove_index(bindings, i);
    }
    return branch->rule;
}

void rs_describe_bindings_at(RsSession *session, void *info, RsStep token, RsViewpoint viewpoint,
                             GArray *bindings)
{
    g_autoptr(GArray) recalled = g_array_new(FALSE, FALSE, sizeof(RsRecalledBinding));
    RsVariables variables = {0};
    const RsRule *rule = rs_named_bindings(session, token, viewpoint, recalled, &variables);
    g_auto(RsPrinter) printer = {session->syntax, VALUE_LIMIT, .names = variables.names};
    for (unsigned i = 0; i < recalled->len; i++) {
        RsRecalledBinding binding = g_array_index(recalled, RsRecalledBinding, i);
        const RsRuleVariable *variable = rs_rule_variable(rule, binding.variable);

        GString *value = g_string_new(NULL);
        const RsFact *fact = rs_fact(binding.value);
        if (fact)
            g_string_append_printf(value, "f-%" G_GUINT64_FORMAT, fact->number);
        else
            rs_printer_append(&printer, value, rs_loose(binding.value));
        RsBindingInfo shown = {rs_info_text(info, variable->text), rs_info_take_string(info, value),
                               rs_is_open(binding.value)};
        g_array_append_val(bindings, shown);
    }
}

char *rs_describe_environment(RsSession *session, RsStep token, RsViewpoint viewpoint)
{
    void *strings = rs_info_alloc(0);
    g_autoptr(GArray) bindings = g_array_new(FALSE, FALSE, sizeof(RsBindingInfo));
    rs_describe_bindings_at(session, strings, token, viewpoint, bindings);
    unsigned first =
        viewpoint.most > 0 && bindings->len > viewpoint.most ? bindings->len - viewpoint.most : 0;
    GString *text = g_string_new(first > 0 ? "…" : "");
    for (unsigned i = first; i < bindings->len; i++) {
        const RsBindingInfo *binding = &g_array_index(bindings, RsBindingInfo, i);
        g_string_append(text, i > 0 ? ", " : "");
        if (g_str_equal(binding->variable, binding->value))
            g_string_append_printf(text, _("%s unbound"), binding->variable);
        else
            g_string_append_printf(text, "%s = %s", binding->variable, binding->value);
    }
    rs_info_unref(strings);
    rs_shorten(text, RS_TEXT_LIMIT);
    return g_string_free(text, FALSE);
}

char *rs_describe_key(RsSession *session, RsStep token, const RsNode *node, bool on_right)
{
    g_autofree RsValue *key = g_new0(RsValue, node->semi.n_keys);
    rs_recall_key(session->recall, token, node, on_right, key);
    RsHeap *heap = session->engine->heap;
    RsValue star = rs_symbol(heap, "*", -1);
    GString *text = g_string_new(NULL);
    for (unsigned i = 0; i < node->semi.n_keys; i++) {
        g_string_append(text, i > 0 ? ", " : "");
        RsValue sketch = rs_key_sketch(heap, key[i], node->semi.n_keys, star);
        if (sketch == star && rs_is_open(key[i])) {
            g_string_append_printf(text, _("%s unbound"), node->semi.key_texts[i]);
        } else {
            g_autofree char *value = rs_describe_value(session, sketch, RS_NONE);
            g_string_append_printf(text, "%s = %s", node->semi.key_texts[i], value);
        }
    }
    return g_string_free(text, FALSE);
}
