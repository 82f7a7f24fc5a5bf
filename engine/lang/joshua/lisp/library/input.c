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

/* Strings */

typedef struct {
    RsOpaque opaque;
    RsValue string;
    uint32_t offset;
} Input;

static void mark_input(RsHeap *heap, RsOpaque *self)
{
    rs_heap_mark(heap, ((Input *)self)->string);
}

const RsClass rs_input_class = {"STREAM", mark_input};

/* NULL if the arguments name the host's input. */
static Input *input_of(RsMachine *machine, const RsValue *args, size_t n)
{
    RsValue stream =
        n > 0 && args[0] != RS_NIL ? args[0] : rs_lisp_of(machine)->standard_input->value;
    return rs_opaque_of(stream, &rs_input_class);
}

static const char *unread_text(const Input *input)
{
    return rs_text(input->string)->text + input->offset;
}

RS_BUILTIN(make_input)
{
    if (!rs_lisp_is_string(args[0]))
        return rs_lisp_type_error(machine, _("%s needs a string, not %s"), self->name, args[0]);
    Input *input = rs_opaque_new(machine->heap, &rs_input_class, sizeof *input);
    input->string = args[0];
    return rs_value(input);
}

/* The variant is 1 for peek-char, whose first argument says whether to skip white space. */
RS_BUILTIN(read_character)
{
    size_t first = MIN((size_t)self->variant, n);
    Input *input = input_of(machine, args + first, n - first);
    if (input == NULL)
        return rs_fail(machine, RS_EVAL_ERROR_UNSUPPORTED,
                       _("%s reads only from a string; for what the user types, use read-line"),
                       self->name);
    if (first && args[0] != RS_NIL)
        input->offset += (uint32_t)strspn(unread_text(input), " \t\n\r");
    const char *text = unread_text(input);
    if (*text == '\0')
        return at_end(machine, args + first, n - first);
    input->offset += self->variant ? 0 : (uint32_t)(g_utf8_next_char(text) - text);
    return rs_character(g_utf8_get_char(text));
}

/* Lines and forms */

RS_BUILTIN(read_line)
{
    Input *input = input_of(machine, args, n);
    if (input == NULL) {
        g_autofree char *line = rs_lisp_read_line(machine);
        return line != NULL ? rs_string(machine->heap, line, -1) : at_end(machine, args, n);
    }
    const char *text = unread_text(input);
    if (*text == '\0')
        return at_end(machine, args, n);
    size_t length = strcspn(text, "\n");
    input->offset += (uint32_t)length + (text[length] == '\n');
    RsValue results[] = {rs_string(machine->heap, text, (gssize)length),
                         rs_boolean(machine, text[length] == '\0')};
    return rs_lisp_values(machine, results, 2);
}

/* RS_NONE, with no unwinding, if the rest of the text has no form. */
static RsValue read_next(RsMachine *machine, Input *input)
{
    g_autoptr(GArray) line_starts = g_array_new(FALSE, TRUE, sizeof(uint32_t));
    const RsText *text = rs_text(input->string);
    RsSource source = {0, NULL, (char *)text->text, text->length, g_array_set_size(line_starts, 1)};
    RsReadCursor cursor = {&source, input->offset};
    RsValue form;
    if (rs_lisp_read(machine, &cursor, NULL, &form, NULL) == RS_READ_ERROR)
        machine->error_span = machine->span;
    input->offset = cursor.offset + g_ascii_isspace(text->text[cursor.offset]);
    return form;
}

RS_BUILTIN(read_from_string)
{
    RsValue start = RS_NONE;
    size_t skipped = 0;
    const char *text = rs_lisp_text(machine, self, args[0]);
    if (text == NULL ||
        (n > 3 &&
         !rs_lisp_keywords(machine, args + 3, n - 3, (const char *[]){":start"}, 1, &start)) ||
        (start != RS_NONE &&
         !rs_lisp_index(machine, self, start, (size_t)g_utf8_strlen(text, -1), &skipped)))
        return RS_NONE;
    Input input = {.string = rs_string(machine->heap, text, -1),
                   .offset = (uint32_t)(g_utf8_offset_to_pointer(text, (glong)skipped) - text)};
    RsValue form = read_next(machine, &input);
    RsValue results[] = {form != RS_NONE ? form : at_end(machine, args, n),
                         rs_fixnum(g_utf8_pointer_to_offset(text, text + input.offset))};
    return results[0] != RS_NONE ? rs_lisp_values(machine, results, 2) : RS_NONE;
}

/* From the host, it takes whole lines until they hold a form, and drops what follows it. */
RS_BUILTIN(read_form)
{
    Input *input = input_of(machine, args, n);
    if (input != NULL) {
        RsValue form = read_next(machine, input);
        return form != RS_NONE ? form : at_end(machine, args, n);
    }
    g_autoptr(GString) text = g_string_new(NULL);
    for (char *line; rs_poll(machine) && (line = rs_lisp_read_line(machine)) != NULL;) {
        g_string_append_printf(text, "%s\n", line);
        g_free(line);
        RsValue form =
            read_next(machine, &(Input){.string = rs_string(machine->heap, text->str, -1)});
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
    {"read-from-string", 1, RS_MANY, read_from_string},
    {"make-string-input-stream", 1, 1, make_input},
    {"read-char", 0, 3, read_character, 0},
    {"peek-char", 0, 4, read_character, 1},
    {"y-or-n-p", 0, RS_MANY, ask_yes_or_no, 0, " (y or n) "},
    {"yes-or-no-p", 0, RS_MANY, ask_yes_or_no, 0, " (yes or no) "},
};

static const RsMacro macros[] = {
    {"with-input-from-string", "((?stream ?string) . ?body)",
     "(let ((?stream (make-string-input-stream ?string))) . ?body)"},
    {NULL},
};

void rs_lisp_install_input(RsLisp *lisp)
{
    RS_ADD_BUILTINS(lisp, builtins);
    rs_lisp_add_macros(lisp, macros);
}
