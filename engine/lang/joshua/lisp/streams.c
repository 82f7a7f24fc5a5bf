/* Printing and reading. A stream is the host's output, its error output, or a string being made. */
#include "lang/joshua/lisp/state.h"

typedef struct {
    RsOpaque opaque;
    RsValue pieces; /* the strings written, last first; RS_NONE for one of the host's streams */
    size_t length;  /* of them all */
    RsStream target;
    size_t column;
} Stream;

static void mark_stream(RsHeap *heap, RsOpaque *self)
{
    rs_heap_mark(heap, ((Stream *)self)->pieces);
}

static void print_stream(const RsOpaque *self, GString *out)
{
    g_string_append(out, "#<STREAM>");
}

const RsClass rs_stream_class = {"stream", mark_stream, NULL, print_stream};

static Stream *new_stream(RsHeap *heap, RsStream target)
{
    Stream *stream = rs_opaque_new(heap, &rs_stream_class, sizeof *stream);
    stream->target = target;
    return stream;
}

static Stream *stream_of(RsMachine *machine, RsValue designator)
{
    const RsLisp *lisp = rs_lisp_of(machine);
    if (designator == RS_NIL || designator == machine->true_value)
        designator = lisp->standard_output->value;
    Stream *stream = rs_opaque_of(designator, &rs_stream_class);
    if (stream == NULL)
        rs_lisp_type_error(machine, "printing", "a stream", designator);
    return stream;
}

size_t rs_lisp_column_after(size_t column, const char *text)
{
    const char *newline = strrchr(text, '\n');
    return (newline != NULL ? 0 : column) +
           (size_t)g_utf8_strlen(newline != NULL ? newline + 1 : text, -1);
}

static void put(RsMachine *machine, Stream *stream, const char *text)
{
    stream->column = rs_lisp_column_after(stream->column, text);
    if (stream->pieces == RS_NONE) {
        rs_machine_write(machine, stream->target, text, -1);
        return;
    }
    stream->pieces = rs_cons(machine->heap, rs_string(machine->heap, text, -1), stream->pieces);
    stream->length += strlen(text);
}

gssize rs_lisp_stream_column(RsMachine *machine, RsValue designator)
{
    const Stream *stream = stream_of(machine, designator);
    return stream != NULL ? (gssize)stream->column : -1;
}

bool rs_lisp_stream_write(RsMachine *machine, RsValue designator, const char *text)
{
    Stream *stream = stream_of(machine, designator);
    if (stream == NULL || (stream->length > 0 && !rs_check_memory(machine, 2 * stream->length)))
        return false;
    put(machine, stream, text);
    return true;
}

static Stream *standard_output(const RsMachine *machine)
{
    const RsLisp *lisp = rs_lisp_of(machine);
    Stream *stream = rs_opaque_of(lisp->standard_output->value, &rs_stream_class);
    return stream != NULL ? stream : (Stream *)rs_object(lisp->terminal);
}

void rs_lisp_write(RsMachine *machine, const char *text)
{
    put(machine, standard_output(machine), text);
}

void rs_lisp_fresh_line(RsMachine *machine)
{
    if (standard_output(machine)->column > 0)
        rs_lisp_write(machine, "\n");
}

RsValue rs_lisp_string_stream(RsMachine *machine)
{
    Stream *stream = new_stream(machine->heap, RS_STREAM_OUTPUT);
    stream->pieces = RS_NIL;
    return rs_value(stream);
}

RsValue rs_lisp_stream_string(RsMachine *machine, RsValue value)
{
    Stream *stream = rs_opaque_of(value, &rs_stream_class);
    if (stream == NULL || stream->pieces == RS_NONE)
        return rs_lisp_type_error(machine, "get-output-stream-string", "a string stream", value);
    size_t length = stream->length;
    g_autofree char *text = g_malloc(length + 1);
    for (; rs_is_cons(stream->pieces); stream->pieces = rs_cdr(stream->pieces)) {
        const RsText *piece = rs_text(rs_car(stream->pieces));
        stream->length -= piece->length;
        memcpy(text + stream->length, piece->text, piece->length);
    }
    return rs_string(machine->heap, text, (gssize)length);
}

void rs_lisp_print(RsMachine *machine, RsValue value, bool escape, GString *out)
{
    const RsRecord *record = rs_opaque_of(value, &rs_record_class);
    if (!escape && record != NULL && record->message != RS_NONE)
        value = record->message;
    rs_print(out, value, escape ? RS_SYNTAX_PRIN1 : RS_SYNTAX_PRINC);
}

/* Printing. A row's data is the format control that does its work. */

static RsValue format_by_row(RsMachine *machine, const RsBuiltin *self, const RsValue *args,
                             size_t n)
{
    return rs_lisp_format(machine, rs_string(machine->heap, self->data, -1), args, n);
}

RS_BUILTIN(print)
{
    size_t n_objects = (size_t)self->min_args;
    RsValue text = format_by_row(machine, self, args, n_objects);
    if (text == RS_NONE || !rs_lisp_stream_write(machine, n > n_objects ? args[n_objects] : RS_NIL,
                                                 rs_text(text)->text))
        return RS_NONE;
    return n_objects > 0 ? args[0] : RS_NIL;
}

RS_BUILTIN(write_object)
{
    RsValue options[3];
    if (!rs_lisp_keywords(machine, args + 1, n - 1,
                          (const char *[]){":stream", ":escape", ":pretty"}, 3, options))
        return RS_NONE;
    g_autoptr(GString) text = g_string_new(NULL);
    rs_lisp_print(machine, args[0], options[1] != RS_NIL, text);
    return rs_lisp_stream_write(machine, options[0] != RS_NONE ? options[0] : RS_NIL, text->str)
               ? args[0]
               : RS_NONE;
}

RS_BUILTIN(fresh_line)
{
    Stream *stream = stream_of(machine, n > 0 ? args[0] : RS_NIL);
    if (stream == NULL || stream->column == 0)
        return stream != NULL ? RS_NIL : RS_NONE;
    put(machine, stream, "\n");
    return machine->true_value;
}

RS_BUILTIN(make_string_stream)
{
    return rs_lisp_string_stream(machine);
}

RS_BUILTIN(take_stream_string)
{
    return rs_lisp_stream_string(machine, args[0]);
}

/* Reading */

/* The arguments are those of read-line: a stream, whether the end is an error, and else a value. */
static RsValue at_end(RsMachine *machine, const RsValue *args, size_t n)
{
    if (machine->unwind != RS_UNWIND_NONE)
        return RS_NONE;
    if (n < 2 || args[1] != RS_NIL)
        return rs_fail(machine, RS_EVAL_ERROR_INCOMPLETE, "there is no more input to read");
    return n > 2 ? args[2] : RS_NIL;
}

static char *take_line(RsMachine *machine)
{
    char *line = rs_machine_read_line(machine);
    ((Stream *)rs_object(rs_lisp_of(machine)->terminal))->column = 0;
    return line;
}

RS_BUILTIN(read_line)
{
    g_autofree char *line = take_line(machine);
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
    for (char *line; (line = take_line(machine)) != NULL;) {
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
        g_autofree char *line = take_line(machine);
        if (line == NULL)
            return at_end(machine, NULL, 0);
        char answer = g_ascii_tolower(*g_strchug(line));
        if (answer == 'y' || answer == 'n')
            return rs_boolean(machine, answer == 'y');
    }
    return RS_NONE;
}

static const RsBuiltin builtins[] = {
    {"print", 1, 2, print, 0, "~%~s "},
    {"pprint", 1, 2, print, 0, "~%~s"},
    {"prin1", 1, 2, print, 0, "~s"},
    {"princ", 1, 2, print, 0, "~a"},
    {"write-string", 1, 2, print, 0, "~a"},
    {"write-line", 1, 2, print, 0, "~a~%"},
    {"write-char", 1, 2, print, 0, "~c"},
    {"terpri", 0, 1, print, 0, "~%"},
    {"force-output", 0, 1, print, 0, ""},
    {"finish-output", 0, 1, print, 0, ""},
    {"write", 1, RS_MANY, write_object},
    {"fresh-line", 0, 1, fresh_line},
    {"prin1-to-string", 1, 1, format_by_row, 0, "~s"},
    {"write-to-string", 1, 1, format_by_row, 0, "~s"},
    {"princ-to-string", 1, 1, format_by_row, 0, "~a"},
    {"make-string-output-stream", 0, 0, make_string_stream},
    {"get-output-stream-string", 1, 1, take_stream_string},
    {"read-line", 0, 3, read_line},
    {"read", 0, 3, read_form},
    {"read-from-string", 1, 3, read_from_string},
    {"y-or-n-p", 0, RS_MANY, ask_yes_or_no, 0, " (y or n) "},
    {"yes-or-no-p", 0, RS_MANY, ask_yes_or_no, 0, " (yes or no) "},
};

static const RsMacro macros[] = {
    {"with-output-to-string", "((?stream) . ?body)",
     "(let ((?stream (make-string-output-stream))) (progn . ?body) (get-output-stream-string "
     "?stream))"},
    {NULL},
};

static RsGlobal *add_variable(RsLisp *lisp, const char *text, RsValue value)
{
    RsName *name = rs_lisp_name(lisp, rs_lisp_symbol(lisp, text));
    name->is_dynamic = true;
    name->variable->value = value;
    return name->variable;
}

void rs_lisp_install_streams(RsLisp *lisp)
{
    static const char *const terminals[] = {"*standard-input*", "*terminal-io*", "*query-io*",
                                            "*trace-output*"};
    lisp->terminal = rs_heap_pin(lisp->heap, rs_value(new_stream(lisp->heap, RS_STREAM_OUTPUT)));
    lisp->standard_output = add_variable(lisp, "*standard-output*", lisp->terminal);
    for (size_t i = 0; i < G_N_ELEMENTS(terminals); i++)
        add_variable(lisp, terminals[i], lisp->terminal);
    add_variable(lisp, "*error-output*", rs_value(new_stream(lisp->heap, RS_STREAM_ERROR)));
    RS_ADD_BUILTINS(lisp, builtins);
    rs_lisp_add_macros(lisp, macros);
}
