/* printout and its kin. */
#include "config.h"

#include "lang/clips/functions/routers.h"
#include "term/print.h"

#include <glib/gi18n-lib.h>

typedef enum {
    PRINT_NAMES_ROUTER = 1 << 0,
    PRINT_ENDS_LINE = 1 << 1,
} PrintFlags;

static const struct {
    const char *symbol;
    char character;
} controls[] = {{"crlf", '\n'}, {"tab", '\t'}, {"vtab", '\v'}, {"ff", '\f'}};

/* A call's arguments: values, or if there is a node, its operands, which have yet to run. */
typedef struct {
    const RsValue *values;
    const RsExpr *node;
    RsValue *frame;
    size_t n;
} Arguments;

static RsValue argument(RsMachine *machine, const Arguments *arguments, size_t i)
{
    if (arguments->node == NULL)
        return arguments->values[i];
    RsValue value = rs_eval(arguments->node->operands[i], machine, arguments->frame);
    if (value != RS_NONE)
        machine->span = arguments->node->span;
    return value;
}

static void append_item(GString *text, RsValue item)
{
    for (size_t i = 0; i < G_N_ELEMENTS(controls); i++) {
        if (rs_clips_is_symbol(item, controls[i].symbol)) {
            g_string_append_c(text, controls[i].character);
            return;
        }
    }
    if (item != RS_VOID)
        rs_print(text, item, RS_SYNTAX_PRINTOUT);
}

/* Goes by name each time, since an argument may have closed the file. */
static bool send(RsClips *clips, RsValue name, GString *text)
{
    bool sent = name != RS_NONE
                    ? rs_clips_write_to(clips, name, text->str, text->len)
                    : rs_clips_router_write(clips, rs_clips_console(clips), text->str, text->len);
    g_string_truncate(text, 0);
    return sent;
}

/* A printout that forgets its t is reported, and the program goes on. */
static RsValue skip_unknown(RsMachine *machine, RsValue name)
{
    g_autofree char *text = rs_to_text(name, RS_NONE, RS_SYNTAX_PRINTOUT, 0);
    rs_clips_library_complain(machine, "ROUTER1",
                              "Logical name '%s' was not recognized by any routers", text);
    return RS_VOID;
}

/* What has been printed shows before the next argument runs, as that may print, ask or fail. */
static RsValue print_arguments(RsMachine *machine, PrintFlags flags, const Arguments *arguments)
{
    RsClips *clips = rs_clips(machine);
    RsValue name = RS_NONE;
    size_t i = 0;
    if (flags & PRINT_NAMES_ROUTER) {
        name = argument(machine, arguments, i++);
        if (name == RS_NONE)
            return RS_NONE;
        const RsClipsRouter *router = rs_clips_router_find(clips, name);
        if (router == NULL)
            return skip_unknown(machine, name);
        if (router->kind == RS_CLIPS_ROUTER_NOWHERE)
            return RS_VOID;
    }
    g_autoptr(GString) text = g_string_sized_new(128);
    for (; i < arguments->n; i++) {
        bool runs = arguments->node != NULL && arguments->node->operands[i]->kind == RS_EXPR_NODE;
        if (runs && text->len > 0 && !send(clips, name, text))
            return RS_NONE;
        RsValue item = argument(machine, arguments, i);
        if (item == RS_NONE)
            return RS_NONE;
        append_item(text, item);
    }
    if (flags & PRINT_ENDS_LINE)
        g_string_append_c(text, '\n');
    return send(clips, name, text) ? RS_VOID : RS_NONE;
}

static RsValue print_values(RsMachine *machine, const RsBuiltin *self, const RsValue *args,
                            size_t n)
{
    return print_arguments(machine, (PrintFlags)self->variant,
                           &(Arguments){.values = args, .n = n});
}

static RsValue run_print(const RsExpr *self, RsMachine *machine, RsValue *frame)
{
    const RsClipsRow *row = self->data;
    machine->span = self->span;
    return print_arguments(machine, (PrintFlags)row->builtin.variant,
                           &(Arguments){.node = self, .frame = frame, .n = self->n_operands});
}

static RsValue put_character(RsMachine *machine, const RsBuiltin *self, const RsValue *args,
                             size_t n)
{
    if (!(rs_clips_type_of(args[n - 1]) & RS_CLIPS_TYPE_INTEGER))
        return rs_clips_wrong_type(machine, self->name, n, N_("integer"));
    int64_t code = rs_integer_value(args[n - 1]);
    g_autoptr(GString) text = g_string_new(NULL);
    if (code > 0 && code <= G_MAXINT32 && g_unichar_validate((gunichar)code))
        g_string_append_unichar(text, (gunichar)code);
    return send(rs_clips(machine), n > 1 ? args[0] : RS_NONE, text) ? RS_VOID : RS_NONE;
}

const RsClipsRow rs_clips_output_rows[] = {
    RS_ROW("printout", 1, RS_MANY, "v:u", print_values, .run = run_print,
           .builtin.variant = PRINT_NAMES_ROUTER),
    RS_ROW("print", 0, RS_MANY, "v:u", print_values, .run = run_print, .since_6_4 = true),
    RS_ROW("println", 0, RS_MANY, "v:u", print_values, .run = run_print,
           .builtin.variant = PRINT_ENDS_LINE, .since_6_4 = true),
    RS_ROW("put-char", 1, 2, "u:a", put_character),
    {.body = NULL},
};
