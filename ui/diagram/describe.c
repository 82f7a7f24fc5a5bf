#include "diagram/describe.h"

#include "diagram/label.h"
#include "diagram/look.h"

#include <glib/gi18n.h>

#define NAMED_RULES 4

G_GNUC_PRINTF(2, 3) static void add_line(GString *markup, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *line = g_markup_vprintf_escaped(format, arguments);
    va_end(arguments);
    g_string_append_printf(markup, "%s%s", markup->len > 0 ? "\n" : "", line);
}

static char *shorten(const char *text, guint max_lines)
{
    guint columns = 0, lines = 0;
    return rs_label_wrap(text, 56, max_lines, &columns, &lines);
}

static void add_rules(GString *markup, const RsPainting *painting, const RsNodeInfo *node)
{
    g_autoptr(GString) names = g_string_new(NULL);
    guint count = 0;
    for (guint i = 0; i < node->n_rules; i++) {
        const RsRuleInfo *rule = &painting->scene->network->rules[node->rules[i]];
        if (!rs_rule_is_drawn(rule, painting->overlay->step) || ++count > NAMED_RULES)
            continue;
        g_autofree char *name = shorten(rule->name, 1);
        g_string_append_printf(names, "%s%s", count > 1 ? ", " : "", name);
    }
    if (count > NAMED_RULES)
        g_string_append(names, ", …");
    if (count > 1)
        add_line(markup, ngettext("Shared by %u rule: %s", "Shared by %u rules: %s", count), count,
                 names->str);
    else if (count == 1)
        add_line(markup, _("Used by %s"), names->str);
}

static void add_counts(GString *markup, const RsPainting *painting, const RsItem *item)
{
    RsNodeCounts counts = rs_item_counts(item, painting->overlay);
    unsigned long long now = counts.tokens, made = counts.made;
    if (item->look == RS_NODE_TYPE_RULE)
        add_line(markup, _("Complete matches now: %llu. Firings so far: %llu"), now,
                 (unsigned long long)counts.tried.semi + counts.tried.full);
    if (rs_look_get(item->look)->has_counts) {
        add_line(markup, _("Tokens: %llu now, %llu made so far"), now, made);
        add_line(markup, _("Tries: %llu on the semi path, %llu on the full path"),
                 (unsigned long long)counts.tried.semi, (unsigned long long)counts.tried.full);
    }
    if (painting->overlay->heat != NULL) {
        RsMeasure measure = painting->overlay->measure;
        g_autofree char *value = rs_measure_label(measure, rs_item_heat(item, painting->overlay));
        add_line(markup, "<b>%s: %s</b>", _(rs_measure_names(measure)->title), value);
    }
}

char *rs_describe_item(const RsPainting *painting, const RsItem *item)
{
    const RsNodeInfo *node = &painting->scene->network->nodes[rs_item_node(item)];
    const RsLook *look = rs_look_get(item->look);
    gboolean folded = item->fold != NULL;
    g_autofree char *label = shorten(folded ? item->label : node->label, 10);
    GString *markup = g_string_new(NULL);
    add_line(markup, "<b>%s</b>", item->title);
    if (label[0] != '\0' && item->look != RS_NODE_TYPE_ROOT)
        add_line(markup, "<tt>%s</tt>", label);
    add_line(markup, "<i>%s</i>", _(look->meaning));
    add_counts(markup, painting, item);
    if (folded || item->look == RS_NODE_TYPE_RULE || item->look == RS_NODE_TYPE_ROOT)
        return g_string_free(markup, FALSE);
    if (item->semi_only)
        add_line(markup, "%s", _("Semi-only: no variable can ever get here"));
    if (node->added > painting->overlay->step)
        add_line(markup, _("Not built yet: it is added at step %u"), node->added);
    add_rules(markup, painting, node);
    return g_string_free(markup, FALSE);
}
