/* `format`: parsing a control string, and the directives that are not about numbers. */
#include "config.h"

#include "lang/joshua/lisp/library/format.h"

#include <glib/gi18n-lib.h>

enum {
    MAX_PARAMETER = 1000000,
    MAX_UNCHECKED_LENGTH = 1000000,
};

typedef enum {
    FLOW_ON,
    FLOW_ESCAPE,     /* ~^ ends the enclosing ~{ or ~<, or one step of a ~:{ */
    FLOW_ESCAPE_ALL, /* ~:^ ends a whole ~:{ */
    FLOW_FAILED,
} Flow;

typedef struct {
    const char *at;
    const char *end;
} Control;

typedef struct {
    RsItems all;
    size_t next;
    bool is_last_sublist;
} Arguments;

typedef struct {
    RsMachine *machine;
    GString *out;
    size_t first_column;
} Formatter;

/* One directive as it runs. */
typedef struct {
    Formatter *formatter;
    RsDirective directive;
    Control *control;
    Arguments *arguments;
} Step;

static const RsBuiltin who = {"format"};

static Flow run(Formatter *formatter, Control control, Arguments *arguments);

static Flow fail(const Formatter *formatter, const char *message)
{
    rs_fail(formatter->machine, RS_EVAL_ERROR_PROGRAM, "%s", message);
    return FLOW_FAILED;
}

static RsValue take(const Step *step)
{
    Arguments *arguments = step->arguments;
    if (arguments->next < arguments->all.n)
        return arguments->all.items[arguments->next++];
    fail(step->formatter, _("format: there are fewer arguments than the directives need"));
    return RS_NONE;
}

static size_t n_left(const Step *step)
{
    return step->arguments->all.n - step->arguments->next;
}

static int64_t parameter(const Step *step, size_t index, int64_t otherwise)
{
    return rs_directive_parameter(&step->directive, index, otherwise);
}

static int64_t column(const Formatter *formatter)
{
    return (int64_t)rs_lisp_column_after(formatter->first_column, formatter->out->str);
}

/* Parsing. While looking ahead there are no arguments, and V and # stand for nothing. */

static RsValue parse_parameter(Step *step)
{
    Control *control = step->control;
    const char *start = control->at;
    if (*start == '\'' && start + 1 < control->end) {
        control->at = g_utf8_next_char(start + 1);
        return rs_character(g_utf8_get_char(start + 1));
    }
    if (*start == '#' || g_ascii_toupper(*start) == 'V') {
        control->at++;
        if (step->arguments == NULL)
            return RS_NIL;
        return *start == '#' ? rs_fixnum((int64_t)n_left(step)) : take(step);
    }
    if (!g_ascii_isdigit(start[*start == '-' || *start == '+']))
        return RS_NIL;
    int64_t number = g_ascii_strtoll(start, (char **)&control->at, 10);
    return rs_fixnum(CLAMP(number, INT32_MIN, INT32_MAX));
}

/* Starts after the tilde. */
static bool parse_directive(Step *step)
{
    Control *control = step->control;
    step->directive = (RsDirective){.letter = '\0'};
    for (size_t i = 0; i < RS_MAX_DIRECTIVE_PARAMETERS; i++) {
        RsValue value = parse_parameter(step);
        if (value == RS_NONE)
            return false;
        if (value != RS_NIL && rs_kind(value) != RS_KIND_CHARACTER &&
            (!rs_is_fixnum(value) || ABS(rs_fixnum_value(value)) > MAX_PARAMETER))
            return rs_lisp_type_error(
                step->formatter->machine,
                _("%s needs a parameter that is a character or at most a million, not %s"),
                who.name, value);
        step->directive.parameters[i] = value != RS_NIL ? value : RS_NONE;
        if (*control->at != ',')
            break;
        control->at++;
    }
    for (; *control->at == ':' || *control->at == '@'; control->at++)
        *(*control->at == ':' ? &step->directive.colon : &step->directive.at) = true;
    if (control->at >= control->end)
        return fail(step->formatter, _("format: the control string ends inside a directive")) !=
               FLOW_FAILED;
    step->directive.letter = g_ascii_toupper(*control->at++);
    return true;
}

/* Takes the text up to the next ~; or `closer` at this level, and says which directive ended it. */
static bool take_clause(const Step *step, char closer, Control *clause, RsDirective *ending)
{
    Step ahead = {step->formatter, .control = step->control};
    Control *control = step->control;
    clause->at = control->at;
    for (int depth = 0;
         (clause->end = memchr(control->at, '~', (size_t)(control->end - control->at))) != NULL;) {
        control->at = clause->end + 1;
        if (!parse_directive(&ahead))
            return false;
        *ending = ahead.directive;
        if (depth == 0 &&
            (ending->letter == closer || (ending->letter == ';' && strchr("]>", closer))))
            return true;
        depth +=
            (strchr("[{(<", ending->letter) != NULL) - (strchr("]})>", ending->letter) != NULL);
    }
    rs_fail(step->formatter->machine, RS_EVAL_ERROR_PROGRAM, _("format: a ~%c has no ~%c"),
            step->directive.letter, closer);
    return false;
}

/* Directives that print */

void rs_directive_pad(const RsDirective *directive, size_t index, int64_t count, GString *text,
                      gssize position)
{
    RsValue given = directive->parameters[index];
    g_autoptr(GString) padding = g_string_new(NULL);
    for (; count > 0; count--)
        g_string_append_unichar(
            padding, rs_kind(given) == RS_KIND_CHARACTER ? rs_immediate_value(given) : ' ');
    g_string_insert(text, position, padding->str);
}

static Flow emit(const Step *step, const char *text, int64_t times)
{
    for (; times > 0; times--)
        g_string_append(step->formatter->out, text);
    return FLOW_ON;
}

/* For the parameters mincol, colinc and minpad. */
static int64_t padding_for(const Step *step, int64_t width)
{
    int64_t padding = MAX(parameter(step, 2, 0), 0);
    int64_t increment = MAX(parameter(step, 1, 1), 1);
    int64_t missing = parameter(step, 0, 0) - width - padding;
    return padding + (missing > 0 ? (missing + increment - 1) / increment * increment : 0);
}

static Flow print_object(Step *step)
{
    RsValue value = take(step);
    if (value == RS_NONE)
        return FLOW_FAILED;
    g_autoptr(GString) text = g_string_new(NULL);
    if (value == RS_NIL && step->directive.colon)
        g_string_append(text, "()");
    else if (!rs_lisp_print(step->formatter->machine, value,
                            strchr("SW", step->directive.letter) != NULL, text))
        return FLOW_FAILED;
    rs_directive_pad(&step->directive, 3, padding_for(step, g_utf8_strlen(text->str, -1)), text,
                     step->directive.at ? 0 : -1);
    return emit(step, text->str, 1);
}

static Flow print_number(Step *step)
{
    RsValue value = take(step);
    if (value == RS_NONE)
        return FLOW_FAILED;
    g_autoptr(GString) text = g_string_new(NULL);
    bool wants_real = strchr("FEG$", step->directive.letter) != NULL;
    if (wants_real && rs_lisp_is_number(value)) {
        rs_format_real(&step->directive, value, text);
    } else if (rs_kind(value) == RS_KIND_INTEGER) {
        rs_format_integer(&step->directive, value, text);
    } else {
        if (!rs_lisp_print(step->formatter->machine, value, false, text))
            return FLOW_FAILED;
        rs_directive_pad(&step->directive, 1, parameter(step, 0, 0) - g_utf8_strlen(text->str, -1),
                         text, 0);
    }
    return emit(step, text->str, 1);
}

static Flow print_character(Step *step)
{
    RsValue value = take(step);
    if (value != RS_NONE && rs_kind(value) != RS_KIND_CHARACTER)
        value = rs_lisp_type_error(step->formatter->machine,
                                   _("format's ~C needs a character, not %s"), NULL, value);
    if (value == RS_NONE)
        return FLOW_FAILED;
    g_autoptr(GString) text = g_string_new(NULL);
    rs_print(text, value,
             step->directive.at || step->directive.colon ? RS_SYNTAX_PRIN1 : RS_SYNTAX_PRINC);
    return emit(step, text->str + (step->directive.colon ? strlen("#\\") : 0), 1);
}

static Flow print_plural(Step *step)
{
    step->arguments->next -= step->directive.colon && step->arguments->next > 0;
    RsValue value = take(step);
    static const char *const endings[2][2] = {{"s", ""}, {"ies", "y"}};
    return value != RS_NONE ? emit(step, endings[step->directive.at][value == rs_fixnum(1)], 1)
                            : FLOW_FAILED;
}

static Flow print_newlines(Step *step)
{
    const GString *out = step->formatter->out;
    bool is_fresh =
        out->len > 0 ? out->str[out->len - 1] == '\n' : step->formatter->first_column == 0;
    return emit(step, "\n", parameter(step, 0, 1) - (step->directive.letter == '&' && is_fresh));
}

static Flow print_repeated(Step *step)
{
    return emit(step, step->directive.letter == '|' ? "\f" : "~", parameter(step, 0, 1));
}

static Flow tabulate(Step *step)
{
    int64_t now = column(step->formatter);
    int64_t wanted = parameter(step, 0, 1);
    int64_t increment = parameter(step, 1, 1);
    if (step->directive.at)
        return emit(step, " ",
                    wanted +
                        (increment > 1 ? (increment - (now + wanted) % increment) % increment : 0));
    if (now < wanted || increment <= 0)
        return emit(step, " ", wanted - now);
    return emit(step, " ", increment - (now - wanted) % increment);
}

/* Directives that steer */

static Flow skip_newline(Step *step)
{
    Control *control = step->control;
    while (!step->directive.colon && control->at < control->end && g_ascii_isspace(*control->at))
        control->at++;
    return emit(step, "\n", step->directive.at);
}

/* Without a pretty printer, its line breaks and indents do nothing. */
static Flow ignore(Step *step)
{
    return FLOW_ON;
}

static Flow jump(Step *step)
{
    int64_t count = parameter(step, 0, !step->directive.at);
    int64_t target = step->directive.at ? count
                                        : (int64_t)step->arguments->next +
                                              (step->directive.colon ? -count : count);
    if (target < 0 || (size_t)target > step->arguments->all.n)
        return fail(step->formatter, _("format: ~* moves outside the arguments"));
    step->arguments->next = (size_t)target;
    return FLOW_ON;
}

static Flow escape(Step *step)
{
    bool is_over = step->directive.colon ? step->arguments->is_last_sublist : n_left(step) == 0;
    if (step->directive.parameters[0] != RS_NONE)
        is_over = parameter(step, 0, 0) == parameter(step, 1, 0);
    if (!is_over)
        return FLOW_ON;
    return step->directive.colon ? FLOW_ESCAPE_ALL : FLOW_ESCAPE;
}

static bool control_of(RsMachine *machine, RsValue value, Control *control)
{
    if (!rs_lisp_is_string(value))
        return value != RS_NONE &&
               rs_lisp_type_error(machine, _("%s needs a control string, not %s"), who.name, value);
    *control = (Control){rs_text(value)->text, rs_text(value)->text + rs_text(value)->length};
    return true;
}

static bool take_list(const Step *step, Arguments *list)
{
    RsValue value = take(step);
    *list = (Arguments){.next = 0};
    return value != RS_NONE && rs_lisp_items(step->formatter->machine, &who, value, &list->all);
}

static Flow run_indirect(Step *step)
{
    Control control;
    Arguments list;
    if (!control_of(step->formatter->machine, take(step), &control) ||
        (!step->directive.at && !take_list(step, &list)))
        return FLOW_FAILED;
    return run(step->formatter, control, step->directive.at ? step->arguments : &list) ==
                   FLOW_FAILED
               ? FLOW_FAILED
               : FLOW_ON;
}

static Flow choose(Step *step)
{
    RsValue value =
        step->directive.parameters[0] != RS_NONE ? step->directive.parameters[0] : take(step);
    if (value == RS_NONE)
        return FLOW_FAILED;
    int64_t wanted = rs_fixnum_value(value);
    if (step->directive.at) {
        wanted = value != RS_NIL ? 0 : -1;
        step->arguments->next -= value != RS_NIL && step->arguments->next > 0;
    } else if (step->directive.colon) {
        wanted = value != RS_NIL;
    } else if (!rs_is_fixnum(value)) {
        rs_lisp_type_error(step->formatter->machine, _("format's ~[ needs an integer, not %s"),
                           NULL, value);
        return FLOW_FAILED;
    }
    Control chosen = {NULL, NULL};
    RsDirective ending = {';'};
    for (int64_t i = 0; ending.letter == ';'; i++) {
        Control clause;
        bool is_default = ending.colon;
        if (!take_clause(step, ']', &clause, &ending))
            return FLOW_FAILED;
        if (chosen.at == NULL && (i == wanted || is_default))
            chosen = clause;
    }
    return chosen.at != NULL ? run(step->formatter, chosen, step->arguments) : FLOW_ON;
}

static Flow iterate(Step *step)
{
    Control body;
    RsDirective ending;
    Arguments list;
    if (!take_clause(step, '}', &body, &ending) ||
        (body.at == body.end && !control_of(step->formatter->machine, take(step), &body)) ||
        (!step->directive.at && !take_list(step, &list)))
        return FLOW_FAILED;
    Step inner = {step->formatter, .arguments = step->directive.at ? step->arguments : &list};
    for (int64_t turn = 0; turn < parameter(step, 0, INT64_MAX) &&
                           (n_left(&inner) > 0 || (turn == 0 && ending.colon));
         turn++) {
        Arguments sublist;
        if (step->directive.colon && !take_list(&inner, &sublist))
            return FLOW_FAILED;
        sublist.is_last_sublist = n_left(&inner) == 0;
        Flow flow = run(step->formatter, body, step->directive.colon ? &sublist : inner.arguments);
        if (flow != FLOW_ON && !(flow == FLOW_ESCAPE && step->directive.colon))
            return flow == FLOW_FAILED ? flow : FLOW_ON;
    }
    return FLOW_ON;
}

static Flow change_case(Step *step)
{
    GString *out = step->formatter->out;
    size_t start = out->len;
    Control body;
    RsDirective ending;
    if (!take_clause(step, ')', &body, &ending))
        return FLOW_FAILED;
    Flow flow = run(step->formatter, body, step->arguments);
    g_autofree char *changed = rs_lisp_change_case(
        out->str + start, (RsCase)(step->directive.colon + 2 * step->directive.at));
    g_string_append(g_string_truncate(out, start), changed);
    return flow;
}

static Flow justify(Step *step)
{
    GString *out = step->formatter->out;
    size_t start = out->len;
    g_autoptr(GArray) gaps = g_array_new(FALSE, FALSE, sizeof(size_t));
    Flow flow = FLOW_ON;
    for (RsDirective ending = {';'}; ending.letter == ';';) {
        Control clause;
        if (!take_clause(step, '>', &clause, &ending) ||
            (flow == FLOW_ON &&
             (flow = run(step->formatter, clause, step->arguments)) == FLOW_FAILED))
            return FLOW_FAILED;
        if (ending.letter == ';' ? flow == FLOW_ON : step->directive.at)
            g_array_append_val(gaps, out->len);
    }
    if (step->directive.colon || gaps->len == 0)
        g_array_prepend_val(gaps, start);
    int64_t padding = padding_for(step, g_utf8_strlen(out->str + start, -1));
    for (guint i = gaps->len; i > 0; i--) {
        int64_t share = (padding + i - 1) / i;
        rs_directive_pad(&step->directive, 3, share, out,
                         (gssize)g_array_index(gaps, size_t, i - 1));
        padding -= share;
    }
    return FLOW_ON;
}

static const struct {
    const char *letters;
    Flow (*run)(Step *step);
} directives[] = {
    {"ASW", print_object},
    {"%&", print_newlines},
    {"DBOXRFEG$", print_number},
    {"C", print_character},
    {"P", print_plural},
    {"~|", print_repeated},
    {"T", tabulate},
    {"\n", skip_newline},
    {"_I", ignore},
    {"*", jump},
    {"^", escape},
    {"?", run_indirect},
    {"[", choose},
    {"{", iterate},
    {"(", change_case},
    {"<", justify},
};

static Flow run_directive(Step *step)
{
    if (!parse_directive(step))
        return FLOW_FAILED;
    char letter = step->directive.letter;
    for (size_t i = 0; i < G_N_ELEMENTS(directives); i++) {
        if (strchr(directives[i].letters, letter) != NULL)
            return directives[i].run(step);
    }
    rs_fail(step->formatter->machine, RS_EVAL_ERROR_PROGRAM,
            _("format: the directive ~%c is unknown or out of place"),
            g_ascii_isgraph(letter) ? letter : ' ');
    return FLOW_FAILED;
}

static Flow run(Formatter *formatter, Control control, Arguments *arguments)
{
    RsMachine *machine = formatter->machine;
    RsValue *top = machine->top;
    Flow flow = rs_check_depth(machine) && rs_poll(machine) ? FLOW_ON : FLOW_FAILED;
    while (flow == FLOW_ON && control.at < control.end) {
        const char *tilde = memchr(control.at, '~', (size_t)(control.end - control.at));
        g_string_append_len(formatter->out, control.at,
                            (tilde != NULL ? tilde : control.end) - control.at);
        control.at = tilde != NULL ? tilde + 1 : control.end;
        if (tilde != NULL)
            flow =
                rs_poll(machine)
                    ? run_directive(&(Step){formatter, .control = &control, .arguments = arguments})
                    : FLOW_FAILED;
        /* The text doubles as it grows, and is copied at the end. */
        if (flow != FLOW_FAILED && formatter->out->len > MAX_UNCHECKED_LENGTH &&
            !rs_check_memory(machine, 4 * formatter->out->len))
            flow = FLOW_FAILED;
    }
    machine->top = top;
    return flow;
}

static bool format_into(Formatter *formatter, RsValue text, const RsValue *args, size_t n)
{
    Control control;
    return control_of(formatter->machine, text, &control) &&
           run(formatter, control, &(Arguments){{(RsValue *)args, n}}) != FLOW_FAILED;
}

RsValue rs_lisp_format(RsMachine *machine, RsValue control, const RsValue *args, size_t n)
{
    g_autoptr(GString) out = g_string_new(NULL);
    if (!format_into(&(Formatter){machine, out}, control, args, n))
        return RS_NONE;
    return rs_string(machine->heap, out->str, (gssize)out->len);
}

RS_BUILTIN(format)
{
    if (args[0] == RS_NIL)
        return rs_lisp_format(machine, args[1], args + 2, n - 2);
    if (rs_lisp_is_string(args[0]))
        return rs_lisp_type_error(machine,
                                  _("%s needs t, nil or a stream as its first argument, not %s"),
                                  self->name, args[0]);
    gssize start = rs_lisp_stream_column(machine, args[0]);
    g_autoptr(GString) out = g_string_new(NULL);
    bool done = start >= 0 &&
                format_into(&(Formatter){machine, out, (size_t)start}, args[1], args + 2, n - 2) &&
                rs_lisp_stream_write(machine, args[0], out->str);
    return done ? RS_NIL : RS_NONE;
}

void rs_lisp_install_format(RsLisp *lisp)
{
    static const RsBuiltin row = {"format", 2, RS_MANY, format};
    rs_lisp_add_builtins(lisp, &row, 1);
}
