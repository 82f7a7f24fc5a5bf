/* ppdefrule and its kin, and `save`: constructs laid out as CLIPS lays them out. */
#include "lang/clips/commands/commands.h"
#include "lang/clips/functions/routers.h"
#include "lang/clips/reader.h"

#include <string.h>

#define STEP 3
#define MAX_INDENT 240

/* CLIPS indents by how deeply things nest, not by the column that it has reached. */
typedef void (*Layout)(GString *out, const RsClipsForm *form, int indent);

static void new_line(GString *out, int indent)
{
    g_string_append_printf(out, "\n%*s", MIN(indent, MAX_INDENT), "");
}

static void print_call(GString *out, const RsClipsForm *form, int indent);

static void print_plain(GString *out, const RsClipsForm *form, int indent)
{
    rs_clips_print_forms(out, form, 1);
}

static void print_lines(GString *out, const RsClipsForm *form, uint32_t first, uint32_t end,
                        int indent, Layout layout)
{
    for (uint32_t i = first; i < end; i++) {
        new_line(out, indent);
        layout(out, &form->items[i], indent);
    }
}

/* Opens the form, and prints its first `n` items on one line. */
static void print_opening(GString *out, const RsClipsForm *form, uint32_t n, int indent)
{
    g_string_append_c(out, '(');
    for (uint32_t i = 0; i < MIN(n, form->n); i++) {
        g_string_append(out, i > 0 ? " " : "");
        print_call(out, &form->items[i], indent);
    }
}

static void print_fact(GString *out, const RsClipsForm *form, int indent)
{
    print_opening(out, form, 1, indent);
    for (uint32_t i = 1; i < form->n; i++) {
        if (i == 1 || !rs_clips_is_word(&form->items[i - 1], "=") ||
            !rs_clips_is_list(&form->items[i]))
            g_string_append_c(out, ' ');
        print_call(out, &form->items[i], indent);
    }
    g_string_append_c(out, ')');
}

static void print_assert(GString *out, const RsClipsForm *form, int indent)
{
    g_string_append(out, "(assert ");
    print_fact(out, &form->items[1], indent + 8);
    print_lines(out, form, 2, form->n, indent + 8, print_fact);
    g_string_append_c(out, ')');
}

static void print_clause(GString *out, const RsClipsForm *form, int indent)
{
    uint32_t n_opening = rs_clips_head_is(form, "case") ? 3 : 1;
    print_opening(out, form, n_opening, indent);
    g_string_append(out, n_opening == 1 ? " " : "");
    print_lines(out, form, n_opening, form->n, indent + STEP, print_call);
    g_string_append_c(out, ')');
}

static void print_call(GString *out, const RsClipsForm *form, int indent)
{
    static const struct {
        const char *name;
        uint32_t n_opening;
        const char *word_do; /* how it shows, if it may follow the opening */
        Layout rest;
    } blocks[] = {
        {"if", 2, NULL, print_call},
        {"while", 2, " do", print_call},
        {"loop-for-count", 2, "  do", print_call},
        {"foreach", 3, " do", print_call},
        {"progn$", 2, NULL, print_call},
        {"progn", 1, NULL, print_call},
        {"switch", 2, NULL, print_clause},
        {"do-for-fact", 2, NULL, print_call},
        {"do-for-all-facts", 2, NULL, print_call},
        {"delayed-do-for-all-facts", 2, NULL, print_call},
        {"any-factp", 2, NULL, print_call},
        {"find-fact", 2, NULL, print_call},
        {"find-all-facts", 2, NULL, print_call},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(blocks); i++) {
        uint32_t next = blocks[i].n_opening;
        if (!rs_clips_head_is(form, blocks[i].name))
            continue;
        print_opening(out, form, next, indent);
        if (blocks[i].word_do != NULL && next < form->n &&
            rs_clips_is_word(&form->items[next], "do")) {
            g_string_append(out, blocks[i].word_do);
            next++;
        }
        print_lines(out, form, next, form->n, indent + STEP, blocks[i].rest);
        g_string_append_c(out, ')');
        return;
    }
    if (!rs_clips_is_list(form))
        print_plain(out, form, indent);
    else if (rs_clips_head_is(form, "assert") && form->n > 1)
        print_assert(out, form, indent);
    else
        print_fact(out, form, indent);
}

static void print_conditions(GString *out, const RsClipsForm *items, uint32_t n, int indent);

static void print_condition(GString *out, const RsClipsForm *form, int indent)
{
    static const char *const beside[] = {"and", "or", "not", NULL};
    static const char *const below[] = {"exists", "forall", "logical", NULL};
    const char *name = rs_clips_head(form);
    if (name == NULL || !(g_strv_contains(beside, name) || g_strv_contains(below, name))) {
        print_plain(out, form, indent);
        return;
    }
    g_string_append_printf(out, "(%-3s", name);
    if (g_strv_contains(below, name))
        new_line(out, indent + 5);
    else
        g_string_append_c(out, ' ');
    print_conditions(out, form->items + 1, form->n - 1, indent + 5);
    g_string_append_c(out, ')');
}

static void print_conditions(GString *out, const RsClipsForm *items, uint32_t n, int indent)
{
    for (uint32_t i = 0; i < n; i++) {
        if (i > 0 && (rs_clips_is_word(&items[i], "<-") || rs_clips_is_word(&items[i - 1], "<-")))
            g_string_append_c(out, ' ');
        else if (i > 0)
            new_line(out, indent);
        print_condition(out, &items[i], indent);
    }
}

static void print_body(GString *out, const RsClipsForm *form, uint32_t first)
{
    uint32_t n_plain = rs_clips_head_is(form, "deffunction") ? first + 1 : form->n;
    if (rs_clips_head_is(form, "defrule")) {
        for (n_plain = first; !rs_clips_is_word(&form->items[n_plain], "=>");)
            n_plain++;
        new_line(out, STEP);
        print_conditions(out, form->items + first, n_plain + 1 - first, STEP);
        first = ++n_plain;
    }
    print_lines(out, form, first, n_plain, STEP, print_plain);
    print_lines(out, form, n_plain, form->n, STEP, print_call);
}

/* `text` was defined without error. `module` is RS_NONE for a defmodule itself. */
static void print_construct(RsClips *clips, GString *out, const char *text, RsValue module,
                            RsValue name)
{
    g_auto(RsClipsForm) form = {0};
    if (text == NULL || !rs_clips_read_string(clips->machine, text, &form))
        return;
    g_string_append_printf(out, "(%s ", rs_clips_head(&form));
    if (rs_clips_head_is(&form, "defglobal")) {
        g_string_append_printf(out, "%s%s\n", rs_clips_text(module), strchr(text, ' '));
        return;
    }
    if (module != RS_NONE)
        g_string_append_printf(out, "%s::", rs_clips_text(module));
    g_string_append(out, rs_clips_text(name));
    bool has_comment = form.n > 2 && rs_clips_is_constant(&form.items[2], RS_KIND_STRING);
    if (has_comment)
        print_plain(g_string_append_c(out, ' '), &form.items[2], 0);
    print_body(out, &form, 2 + has_comment);
    g_string_append(out, ")\n");
}

/* To the logical name in the second argument, where nil asks for a string instead. */
static RsValue deliver(RsClips *clips, const GString *text, const RsValue *args, size_t n)
{
    if (n > 1 && args[1] == clips->nil)
        return rs_string(clips->heap, text->str, (gssize)text->len);
    RsValue name = n > 1 ? args[1] : rs_symbol(clips->heap, "t", 1);
    rs_clips_write_to(clips, name, text->str, text->len);
    return rs_clips_give_up(clips->machine);
}

static RsValue show_construct(RsMachine *machine, const RsBuiltin *self, const RsValue *args,
                              size_t n)
{
    const RsClipsConstruct *construct =
        rs_clips_construct_argument(machine, self, args, 0, self->variant);
    if (construct == NULL)
        return rs_clips_give_up(machine);
    g_autoptr(GString) text = g_string_new(NULL);
    print_construct(rs_clips(machine), text, construct->text, construct->module->name,
                    construct->name);
    return deliver(rs_clips(machine), text, args, n);
}

static RsValue show_module(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    bool all;
    g_autoptr(GPtrArray) modules = rs_clips_modules_argument(machine, self, args, n, &all);
    if (modules == NULL)
        return rs_clips_give_up(machine);
    g_autoptr(GString) text = g_string_new(NULL);
    for (guint i = 0; i < modules->len; i++) {
        const RsClipsModule *module = g_ptr_array_index(modules, i);
        print_construct(rs_clips(machine), text, module->text, RS_NONE, module->name);
    }
    return deliver(rs_clips(machine), text, args, n);
}

static void end_paragraph(GString *out)
{
    if (out->len > 0 && !g_str_has_suffix(out->str, "\n\n"))
        g_string_append_c(out, '\n');
}

/* Each deffunction is first declared with no actions, since they may call one another. */
static void declare_functions(GString *out, const RsClipsModule *module)
{
    const GPtrArray *functions = module->constructs[RS_CLIPS_DEFFUNCTION];
    for (guint i = 0; i < functions->len; i++) {
        const RsClipsDeffunction *function = g_ptr_array_index(functions, i);
        g_string_append_printf(out, "(deffunction %s::%s (", rs_clips_text(module->name),
                               rs_clips_text(function->construct.name));
        for (int k = 0; k < function->min_args; k++)
            g_string_append_printf(out, k > 0 ? " ?p%d" : "?p%d", k);
        if (function->max_args == RS_MANY)
            g_string_append(out, function->min_args > 0 ? " $?wildargs" : "$?wildargs");
        g_string_append(out, "))\n\n");
    }
}

/* After the modules that it imports from. MAIN may have been redefined to import from any. */
static void save_module(RsClips *clips, GString *out, RsClipsModule *module, GPtrArray *saved)
{
    static const RsClipsConstructKind order[] = {RS_CLIPS_DEFGLOBAL, RS_CLIPS_DEFTEMPLATE,
                                                 RS_CLIPS_DEFFACTS, RS_CLIPS_DEFFUNCTION,
                                                 RS_CLIPS_DEFRULE};
    if (g_ptr_array_find(saved, module, NULL) || !rs_check_depth(clips->machine))
        return;
    g_ptr_array_add(saved, module);
    for (guint i = 0; i < module->imports->len; i++)
        save_module(clips, out, g_array_index(module->imports, RsClipsPort, i).from, saved);
    print_construct(clips, out, module->text, RS_NONE, module->name);
    end_paragraph(out);
    declare_functions(out, module);
    for (size_t k = 0; k < G_N_ELEMENTS(order); k++) {
        for (guint i = 0; i < module->constructs[order[k]]->len; i++) {
            const RsClipsConstruct *construct = module->constructs[order[k]]->pdata[i];
            print_construct(clips, out, construct->text, module->name, construct->name);
            end_paragraph(out);
        }
    }
}

static RsValue save(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    RsClips *clips = rs_clips(machine);
    const char *name = rs_clips_text_argument(machine, self, args, 0);
    if (name == NULL)
        return RS_NONE;
    g_autoptr(GString) out = g_string_new(NULL);
    g_autoptr(GPtrArray) saved = g_ptr_array_new();
    for (guint i = 0; i < clips->modules->len; i++)
        save_module(clips, out, g_ptr_array_index(clips->modules, i), saved);
    if (machine->unwind != RS_UNWIND_NONE)
        return RS_NONE;
    g_autoptr(GBytes) answer = rs_clips_effect(machine, RS_EFFECT_WRITE_FILE, name, out->str);
    return answer != NULL ? machine->true_value : rs_clips_unable_to_open(clips, self, name);
}

const RsBuiltin rs_clips_pretty_commands[] = {
    {"ppdefrule", 1, 2, show_construct, RS_CLIPS_DEFRULE},
    {"ppdeftemplate", 1, 2, show_construct, RS_CLIPS_DEFTEMPLATE},
    {"ppdeffacts", 1, 2, show_construct, RS_CLIPS_DEFFACTS},
    {"ppdefglobal", 1, 2, show_construct, RS_CLIPS_DEFGLOBAL},
    {"ppdeffunction", 1, 2, show_construct, RS_CLIPS_DEFFUNCTION},
    {"ppdefmodule", 1, 2, show_module},
    {"save", 1, 1, save},
    {NULL},
};
