/* Reading lines, forms and answers. */
#include "config.h"

#include "lang/joshua/lisp/state.h"

#include <glib/gi18n-lib.h>

/* The arguments are those of read-line: a stream, whether the end is an error, and else a value. */
static RsValue at_end(RsMachine *machine, const RsValue *args, size_t n)
{
    if (machine->unwind != RS_UNWIND_NONE)
        return RS_NONE;
    if (n < 2 || args[1] != RS_NIL)
        return rs_fail(machine, RS_EVAL_ERROR_INCOMPLETE, _("there is no more input to read"));
    return n > 2 ? args[2] : RS_NIL;
}

RS_BUILTIN(read_line)
{
    g_autofree char *line = rs_lisp_read_line(machine);
    return line != NULL ? rs_string(machine->heap, line, -1) : at_end(machine, args, n);
}

/* RS_NONE, with no unwinding, if the text has no form. */
static RsValue read_text(RsMachine *machine, const char *text, int64_t *end)
{
    g_autoptr(RsSource) source = rs_source_new(0, "", text);
    RsReadCursor cursor = {source, 0};
    RsValue form;
    if (rs_lisp_read(machine, &cursor, NULL, &form, NULL) == RS_READ_ERROR)
        machine->error_span = machine->span;
    *end = g_utf8_pointer_to_offset(source->text, source->text + cursor.offset);
    return form;
}

RS_BUILTIN(read_from_string)
{
    const char *text = rs_lisp_text(machine, self, args[0]);
    int64_t end;
    RsValue form = text != NULL ? read_text(machine, text, &end) : RS_NONE;
    return form != RS_NONE ? rs_lisp_values(machine, (RsValue[]){form, rs_fixnum(end)}, 2)
                           : at_end(machine, args, n);
}

/* Takes whole lines until they hold a form, and drops what follows it. */
RS_BUILTIN(read_form)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (char *line; (line = rs_lisp_read_line(machine)) != NULL;) {
        g_string_append_printf(text, "%s\n", line);
        g_free(line);
        int64_t end;
        RsValue form = read_text(machine, text->str, &end);
        if (g_error_matches(machine->error, RS_EVAL_ERROR, RS_EVAL_ERROR_INCOMPLETE))
            rs_machine_resume(machine);
        else if (form != RS_NONE || machine->unwind != RS_UNWIND_NONE)
            return form;
    }
    return at_end(machine, args, n);
}

RS_BUILTIN(ask_yes_or_no)
{
    RsValue question =
        n > 0 ? rs_lisp_format(machine, args[0], args + 1, n - 1) : rs_string(machine->heap, "", 0);
    while (question != RS_NONE && rs_poll(machine)) {
        rs_lisp_fresh_line(machine);
        rs_lisp_write(machine, rs_text(question)->text);
        rs_lisp_write(machine, self->data);
        g_autofree char *line = rs_lisp_read_line(machine);
        if (line == NULL)
            return at_end(machine, NULL, 0);
        char answer = g_ascii_tolower(*g_strchug(line));
        if (answer == 'y' || answer == 'n')
            return rs_boolean(machine, answer == 'y');
    }
    return RS_NONE;
}

static const RsBuiltin builtins[] = {
    {"read-line", 0, 3, read_line},
    {"read", 0, 3, read_form},
    {"read-from-string", 1, 3, read_from_string},
    {"y-or-n-p", 0, RS_MANY, ask_yes_or_no, 0, " (y or n) "},
    {"yes-or-no-p", 0, RS_MANY, ask_yes_or_no, 0, " (yes or no) "},
};

void rs_lisp_install_input(RsLisp *lisp)
{
    RS_ADD_BUILTINS(lisp, builtins);
}
