#include "config.h"

#include "lang/clips/watch.h"

#include "lang/clips/commands/commands.h"
#include "lang/clips/print.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#define NO_KIND (-1)

/* In the order of their bits. Those of the object system are accepted, and show nothing. */
static const struct {
    const char *name;
    int kind; /* of the constructs that can be watched one by one */
} items[] = {
    {"facts", RS_CLIPS_DEFTEMPLATE},
    {"instances", NO_KIND},
    {"slots", NO_KIND},
    {"rules", RS_CLIPS_DEFRULE},
    {"activations", RS_CLIPS_DEFRULE},
    {"messages", NO_KIND},
    {"message-handlers", NO_KIND},
    {"generic-functions", NO_KIND},
    {"methods", NO_KIND},
    {"deffunctions", RS_CLIPS_DEFFUNCTION},
    {"compilations", NO_KIND},
    {"statistics", NO_KIND},
    {"globals", RS_CLIPS_DEFGLOBAL},
    {"focus", NO_KIND},
};

static void show_fact(RsClips *clips, const char *arrow, const RsFact *fact)
{
    if (!(rs_clips_template_of(fact)->construct.watched & RS_CLIPS_WATCH_FACTS) ||
        clips->watch->is_muted)
        return;
    g_autoptr(GString) line = g_string_new(arrow);
    if (fact == clips->watch->modified)
        rs_clips_print_changes(line, fact, (const bool *)clips->watch->changed->data);
    else
        rs_clips_print_fact(line, fact);
    rs_clips_printf(clips, "%s\n", line->str);
}

static void on_fact_added(void *clips, RsFact *fact)
{
    show_fact(clips, "==> ", fact);
}

static void on_fact_removed(void *clips, RsFact *fact)
{
    show_fact(clips, "<== ", fact);
}

void rs_clips_watch_modify(RsClips *clips, const RsFact *fact, const RsValue *fields)
{
    RsClipsWatch *watch = clips->watch;
    watch->modified = fact;
    g_array_set_size(watch->changed, fact->n_fields);
    for (uint32_t i = 0; i < fact->n_fields; i++)
        g_array_index(watch->changed, bool, i) = fields[i] != fact->fields[i];
}

static bool is_watched(const RsBranch *branch, RsClipsWatchItem item)
{
    return (((const RsClipsConstruct *)branch->rule->data)->watched & item) != 0;
}

static void show_activation(RsClips *clips, const char *arrow, const RsBranch *branch,
                            RsHandle token)
{
    if (!is_watched(branch, RS_CLIPS_WATCH_ACTIVATIONS) || clips->watch->is_muted)
        return;
    g_autoptr(GString) text = g_string_new(NULL);
    rs_clips_print_activation(clips, text, &(RsActivation){branch, token, branch->rule->salience});
    rs_clips_printf(clips, "%s Activation %s\n", arrow, text->str);
}

static void on_activated(void *clips, const RsBranch *branch, RsHandle token)
{
    show_activation(clips, "==>", branch, token);
}

static void on_deactivated(void *clips, const RsBranch *branch, RsHandle token)
{
    show_activation(clips, "<==", branch, token);
}

static void on_firing(void *data, const RsFiring *firing)
{
    RsClips *clips = data;
    if (!is_watched(firing->branch, RS_CLIPS_WATCH_RULES))
        return;
    g_autoptr(GString) basis = g_string_new(NULL);
    rs_clips_print_basis(basis, firing->facts, firing->n_facts);
    rs_clips_printf(clips, "FIRE %4" G_GINT64_FORMAT " %s: %s\n", clips->watch->fired,
                    firing->branch->rule->name, basis->str);
}

static void on_focus(void *data, const RsModule *module, const RsModule *other, bool pushed)
{
    RsClips *clips = data;
    const char *link = pushed ? " from " : " to ";
    if ((clips->watch->items & RS_CLIPS_WATCH_FOCUS) && !clips->watch->is_muted)
        rs_clips_printf(clips, "%s Focus %s%s%s\n",
                        pushed ? "==>" : "<==", rs_clips_text(module->name),
                        other != NULL ? link : "", other != NULL ? rs_clips_text(other->name) : "");
}

static const RsListener listener = {on_fact_added,  on_fact_removed, on_activated,
                                    on_deactivated, on_firing,       on_focus};

RsClipsWatch *rs_clips_watch_new(const RsClips *clips)
{
    RsClipsWatch *watch = g_new0(RsClipsWatch, 1);
    watch->items = clips->is_6_30 ? RS_CLIPS_WATCH_COMPILATIONS : 0;
    watch->changed = g_array_new(FALSE, FALSE, sizeof(bool));
    return watch;
}

void rs_clips_watch_free(RsClips *clips)
{
    if (clips->watch->listening)
        rs_engine_unlisten(clips->engine, &listener, clips);
    g_array_unref(clips->watch->changed);
    g_free(clips->watch);
}

/* A mark for each join of the rule: +j if it is the first to use it, and =j if it shares it. */
static void print_joins(GString *out, const RsRule *rule)
{
    for (uint32_t b = 0; b < rule->n_branches; b++) {
        const RsBranch *branch = rule->branches[b];
        g_string_append(out, b > 0 ? "\n" : " ");
        for (uint32_t i = 0; i < branch->n_uses; i++) {
            const RsUse *use = branch->uses[i];
            if (use->condition->kind != RS_CONDITION_TEST || i == 0)
                g_string_append(out, g_ptr_array_index(use->node->uses, 0) == use ? "+j" : "=j");
        }
        g_string_append(out, "+j");
    }
}

void rs_clips_watch_definition(RsClips *clips, const char *kind, char mark, RsValue name,
                               bool is_redefined)
{
    if (!clips->watch->announces)
        return;
    if (!(clips->watch->items & RS_CLIPS_WATCH_COMPILATIONS)) {
        rs_clips_printf(clips, "%c", mark);
        return;
    }
    g_autoptr(GString) line =
        g_string_new(is_redefined ? "\n[CSTRCPSR1] WARNING: Redefining" : "Defining");
    g_string_append_printf(line, " %s: %s", kind, rs_clips_text(name));
    if (strcmp(kind, "defrule") == 0)
        print_joins(line,
                    ((RsClipsRule *)rs_clips_find_in(clips->module, RS_CLIPS_DEFRULE, name))->rule);
    rs_clips_printf(clips, "%s\n", line->str);
}

void rs_clips_watch_global(RsClips *clips, const RsClipsGlobal *global, RsValue value)
{
    g_autofree char *after = rs_to_text(value, RS_NONE, RS_SYNTAX_CLIPS, 0);
    g_autofree char *before = rs_to_text(global->global->value, RS_NONE, RS_SYNTAX_CLIPS, 0);
    rs_clips_printf(clips, ":== %s ==> %s <== %s\n", rs_clips_text(global->global->name), after,
                    before);
}

char *rs_clips_describe_call(const RsClips *clips, const RsClipsDeffunction *function,
                             const RsValue *parameters, size_t n)
{
    GString *text = g_string_new(rs_clips_text(function->construct.name));
    g_string_append_printf(text, " ED:%u (", clips->in_functions + clips->running);
    size_t start = text->len;
    for (size_t i = 0; i < n; i++) {
        bool is_rest = i == (size_t)function->min_args;
        const RsValue *values = is_rest ? rs_vector(parameters[i])->items : &parameters[i];
        for (uint32_t k = 0; k < (is_rest ? rs_vector(parameters[i])->length : 1); k++) {
            g_string_append(text, text->len > start ? " " : "");
            rs_print(text, values[k], RS_SYNTAX_CLIPS);
        }
    }
    return g_string_free(g_string_append_c(text, ')'), FALSE);
}

/* Commands */

static int item_named(RsValue name)
{
    for (size_t i = 0; rs_is_object_of(name, RS_KIND_SYMBOL) && i < G_N_ELEMENTS(items); i++) {
        if (strcmp(rs_clips_text(name), items[i].name) == 0)
            return (int)i;
    }
    return -1;
}

static void turn(uint16_t *watched, unsigned mask, bool on)
{
    *watched = on ? *watched | mask : *watched & ~mask;
}

static RsValue set_watch(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    RsClips *clips = rs_clips(machine);
    bool on = self->variant;
    int item = item_named(args[0]);
    if (item < 0 && args[0] != rs_symbol(clips->heap, "all", -1))
        return rs_clips_wrong_type(machine, self->name, 1, N_("watchable symbol"));
    if (n > 1 && (item < 0 || items[item].kind == NO_KIND))
        return rs_fail(machine, RS_EVAL_ERROR_ARITY, _("this item cannot be watched by name"));

    unsigned mask = item < 0 ? UINT16_MAX : 1U << item;
    if (on && !clips->watch->listening &&
        (mask & ~(RS_CLIPS_WATCH_STATISTICS | RS_CLIPS_WATCH_COMPILATIONS))) {
        rs_engine_listen(clips->engine, &listener, clips);
        clips->watch->listening = true;
    }
    if (n == 1) {
        turn(&clips->watch->items, mask, on);
        for (guint i = 0; i < clips->owned->len; i++)
            turn(&((RsClipsConstruct *)g_ptr_array_index(clips->owned, i))->watched, mask, on);
    }
    for (size_t i = 1; i < n; i++) {
        RsClipsConstruct *construct = rs_is_object_of(args[i], RS_KIND_SYMBOL)
                                          ? rs_clips_find(clips, items[item].kind, args[i])
                                          : NULL;
        if (construct == NULL)
            return rs_clips_wrong_type(machine, self->name, i + 1,
                                       rs_clips_kind_name(items[item].kind));
        turn(&construct->watched, mask, on);
    }
    return RS_VOID;
}

static RsValue get_watch(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    int item = item_named(args[0]);
    if (item < 0)
        return rs_clips_wrong_type(machine, self->name, 1, N_("watchable symbol"));
    return rs_boolean(machine, rs_clips(machine)->watch->items & 1U << item);
}

static void list_watched(RsClips *clips, int item)
{
    for (guint m = 0; m < clips->modules->len; m++) {
        const RsClipsModule *module = g_ptr_array_index(clips->modules, m);
        const GPtrArray *constructs = module->constructs[items[item].kind];
        rs_clips_printf(clips, "%s:\n", rs_clips_text(module->name));
        for (guint i = 0; i < constructs->len; i++) {
            const RsClipsConstruct *construct = g_ptr_array_index(constructs, i);
            rs_clips_printf(clips, "   %s = %s\n", rs_clips_text(construct->name),
                            construct->watched & 1U << item ? "on" : "off");
        }
    }
}

static RsValue list_items(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    RsClips *clips = rs_clips(machine);
    int only = n > 0 ? item_named(args[0]) : -1;
    if (n > 0 && only < 0)
        return rs_clips_wrong_type(machine, self->name, 1, N_("watchable symbol"));
    for (int i = 0; i < (int)G_N_ELEMENTS(items); i++) {
        if (n == 0 || i == only)
            rs_clips_printf(clips, "%s = %s\n", items[i].name,
                            clips->watch->items & 1U << i ? "on" : "off");
    }
    if (n == 1 && items[only].kind != NO_KIND)
        list_watched(clips, only);
    for (size_t i = 1; i < n && items[only].kind != NO_KIND; i++) {
        const RsClipsConstruct *construct =
            rs_clips_construct_argument(machine, self, args, i, items[only].kind);
        if (construct == NULL)
            return rs_clips_give_up(machine);
        rs_clips_printf(clips, "%s = %s\n", rs_clips_text(construct->name),
                        construct->watched & 1U << only ? "on" : "off");
    }
    return RS_VOID;
}

const RsBuiltin rs_clips_watch_commands[] = {
    {"watch", 1, RS_MANY, set_watch, true},
    {"unwatch", 1, RS_MANY, set_watch, false},
    {"get-watch-item", 1, 1, get_watch},
    {"list-watch-items", 0, RS_MANY, list_items},
    {NULL},
};
