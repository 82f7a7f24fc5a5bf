/* Output. A stream is the host's output, its error output, or a string being made. */
#include "config.h"

#include "lang/joshua/lisp/state.h"

#include <glib/gi18n-lib.h>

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
        rs_lisp_type_error(machine, _("printing needs a stream, not %s"), NULL, designator);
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
        return rs_lisp_type_error(machine, _("%s needs a string stream, not %s"),
                                  "get-output-stream-string", value);
    size_t length = stream->length;
    g_autofree char *text = g_malloc(length + 1);
    for (; rs_is_cons(stream->pieces); stream->pieces = rs_cdr(stream->pieces)) {
        const RsText *piece = rs_text(rs_car(stream->pieces));
        stream->length -= piece->length;
        memcpy(text + stream->length, piece->text, piece->length);
    }
    return rs_string(machine->heap, text, (gssize)length);
}

char *rs_lisp_read_line(RsMachine *machine)
{
    char *line = rs_machine_read_line(machine);
    ((Stream *)rs_object(rs_lisp_of(machine)->terminal))->column = 0;
    return line;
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

RS_BUILTIN(write_string)
{
    RsValue bounds[2];
    RsValue call[] = {args[0], n > 1 ? args[1] : RS_NIL};
    RsItems part;
    if (n > 2 && (!rs_lisp_keywords(machine, args + 2, n - 2, (const char *[]){":start", ":end"}, 2,
                                    bounds) ||
                  !rs_lisp_items(machine, self, args[0], &part) ||
                  !rs_lisp_narrow(machine, self, bounds[0], bounds[1], &part) ||
                  (call[0] = rs_lisp_sequence(machine, self, RS_KIND_STRING, part)) == RS_NONE))
        return RS_NONE;
    return print(machine, self, call, 2) != RS_NONE ? args[0] : RS_NONE;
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

static const RsBuiltin builtins[] = {
    {"print", 1, 2, print, 0, "~%~s "},
    {"pprint", 1, 2, print, 0, "~%~s"},
    {"prin1", 1, 2, print, 0, "~s"},
    {"princ", 1, 2, print, 0, "~a"},
    {"write-string", 1, RS_MANY, write_string, 0, "~a"},
    {"write-line", 1, RS_MANY, write_string, 0, "~a~%"},
    {"write-char", 1, 2, print, 0, "~c"},
    {"terpri", 0, 1, print, 0, "~%"},
    {"force-output", 0, 1, print, 0, ""},
    {"finish-output", 0, 1, print, 0, ""},
    {"prin1-to-string", 1, 1, format_by_row, 0, "~s"},
    {"princ-to-string", 1, 1, format_by_row, 0, "~a"},
    {"fresh-line", 0, 1, fresh_line},
    {"make-string-output-stream", 0, 0, make_string_stream},
    {"get-output-stream-string", 1, 1, take_stream_string},
};

static const RsMacro macros[] = {
    {"with-output-to-string", "((?stream) . ?body)",
     "(let ((?stream (make-string-output-stream))) (progn . ?body) (get-output-stream-string "
     "?stream))"},
    {NULL},
};

void rs_lisp_install_streams(RsLisp *lisp)
{
    static const char *const terminals[] = {"*debug-io*", "*terminal-io*", "*query-io*",
                                            "*trace-output*"};
    lisp->terminal = rs_heap_pin(lisp->heap, rs_value(new_stream(lisp->heap, RS_STREAM_OUTPUT)));
    lisp->standard_input = rs_lisp_add_variable(lisp, "*standard-input*", lisp->terminal);
    lisp->standard_output = rs_lisp_add_variable(lisp, "*standard-output*", lisp->terminal);
    for (size_t i = 0; i < G_N_ELEMENTS(terminals); i++)
        rs_lisp_add_variable(lisp, terminals[i], lisp->terminal);
    rs_lisp_add_variable(lisp, "*error-output*", rs_value(new_stream(lisp->heap, RS_STREAM_ERROR)));
    RS_ADD_BUILTINS(lisp, builtins);
    rs_lisp_add_macros(lisp, macros);
}
