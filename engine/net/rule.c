#include "net/rule.h"

RsRule *rs_rule_new(RsHeap *heap, const char *name, RsSpan span)
{
    RsRule *rule = g_new0(RsRule, 1);
    rule->heap = heap;
    rule->span = span;
    rule->variables = g_array_new(FALSE, TRUE, sizeof(RsRuleVariable));
    g_array_set_size(rule->variables, 1);
    rule->blocks = g_ptr_array_new_with_free_func(g_free);
    rule->values = g_array_new(FALSE, FALSE, sizeof(RsValue));
    rule->name = rs_rule_printf(rule, "%s", name);
    rule->condition.kind = RS_CONDITION_AND;
    return rule;
}

void rs_rule_free(RsRule *rule)
{
    g_array_unref(rule->variables);
    g_ptr_array_unref(rule->blocks);
    g_array_unref(rule->values);
    g_free(rule);
}

void *rs_rule_alloc(RsRule *rule, size_t size)
{
    void *block = g_malloc0(MAX(size, 1));
    g_ptr_array_add(rule->blocks, block);
    return block;
}

void *rs_rule_copy(RsRule *rule, const void *memory, size_t size)
{
    void *block = rs_rule_alloc(rule, size);
    return size == 0 ? block : memcpy(block, memory, size);
}

const char *rs_rule_printf(RsRule *rule, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_ptr_array_add(rule->blocks, text);
    return text;
}

RsValue rs_rule_keep(RsRule *rule, RsValue value)
{
    if (rs_is_object(value))
        g_array_append_val(rule->values, value);
    return value;
}

void rs_rule_mark(const RsRule *rule)
{
    for (guint i = 0; i < rule->values->len; i++)
        rs_heap_mark(rule->heap, g_array_index(rule->values, RsValue, i));
}

RsVariableId rs_rule_intern_variable(RsRule *rule, RsValue name, const char *text)
{
    for (RsVariableId id = 1; name != RS_NONE && id < rule->variables->len; id++) {
        if (rs_rule_variable(rule, id)->name == name)
            return id;
    }
    RsRuleVariable variable = {rs_rule_keep(rule, name), rs_rule_printf(rule, "%s", text)};
    g_array_append_val(rule->variables, variable);
    return rule->variables->len - 1;
}
