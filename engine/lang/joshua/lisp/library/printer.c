/* Printing values as the printer's variables say. The walk over a term is rs_printer_append()'s. */
#include "config.h"

#include "lang/joshua/lisp/library/format.h"

#include <glib/gi18n-lib.h>

static const char *const keywords[] = {":escape", ":case",     ":base",        ":radix",
                                       ":length", ":level",    ":stream",      ":pretty",
                                       ":circle", ":readably", ":right-margin"};

enum {
    STREAM = RS_N_PRINT_VARIABLES,
    UNCHECKED_BYTES = 1 << 20,
};

typedef struct {
    RsPrinter printer;
    RsMachine *machine;
    RsCase letters;
    size_t base;
    bool shows_radix;
    size_t length;
    size_t level;
    size_t depth;        /* of the records and growable vectors now open */
    GHashTable *entered; /* each of those met so far, and whether it is still open */
    bool saw_cycle;
    size_t checked; /* how long the text may grow before the next look at the memory limit */
} Style;

/* Atoms */

/* Changes the case of printed text, except within strings, bars and characters. */
static void append_in_case(const Style *style, const char *text, GString *out)
{
    while (*text != '\0') {
        size_t n = strcspn(text, "\"|\\");
        g_autofree char *plain = g_strndup(text, n);
        g_autofree char *changed = rs_lisp_change_case(plain, style->letters);
        g_string_append(out, changed);
        const char *end = (text += n);
        if (*text == '\0')
            break;
        for (end++; *end != '\0' && (*text == '\\' ? g_ascii_isalpha(*end) : *end != *text); end++)
            end += *end == '\\' && end[1] != '\0';
        end += *end != '\0';
        g_string_append_len(out, text, end - text);
        text = end;
    }
}

static void append_name(const Style *style, const char *text, GString *out)
{
    if (style->letters == RS_CASE_UPPER)
        g_string_append(out, text);
    else
        append_in_case(style, text, out);
}

static void append_plainly(const Style *style, RsValue atom, GString *out)
{
    size_t start = out->len;
    rs_print(out, atom, style->printer.syntax);
    if (style->letters == RS_CASE_UPPER)
        return;
    g_autofree char *text = g_strdup(out->str + start);
    append_in_case(style, text, g_string_truncate(out, start));
}

static void append_symbol(const Style *style, RsValue symbol, GString *out)
{
    const char *name = rs_lisp_symbol_name(symbol);
    if (style->printer.syntax == RS_SYNTAX_PRINC)
        append_name(style, name, out);
    else if (symbol != RS_NIL && g_str_has_prefix(rs_text(symbol)->text, "#:"))
        append_name(style, rs_text(symbol)->text, out);
    else
        append_plainly(style, symbol, out);
}

static void append_digits(const Style *style, int64_t integer, GString *out)
{
    RsDirective directive = {'R', .parameters = {rs_fixnum((int64_t)style->base)}};
    g_autoptr(GString) digits = g_string_new(NULL);
    rs_format_integer(&directive, rs_integer(style->machine->heap, integer), digits);
    g_string_append(out, digits->str);
}

static void append_rational(const Style *style, RsValue number, GString *out)
{
    static const char *const marks[37] = {[2] = "#b", [8] = "#o", [16] = "#x"};
    bool is_ratio = rs_kind(number) == RS_KIND_RATIO;
    bool has_dot = style->shows_radix && style->base == 10 && !is_ratio;
    if (style->shows_radix && marks[style->base] != NULL)
        g_string_append(out, marks[style->base]);
    else if (style->shows_radix && !has_dot)
        g_string_append_printf(out, "#%zur", style->base);
    append_digits(style, rs_integer_value(number), out);
    if (is_ratio)
        append_digits(style, ((const RsNumber *)rs_object(number))->denominator,
                      g_string_append_c(out, '/'));
    g_string_append(out, has_dot ? "." : "");
}

/* Length and level */

/* What stands for the part left out: an atom of a kind that no Lisp program has. */
static RsValue elision(const Style *style, const char *text)
{
    return rs_instance_name(style->machine->heap, text, -1);
}

static RsValue abridge(const Style *style, RsValue value, size_t level)
{
    RsMachine *machine = style->machine;
    if (!rs_is_compound(value))
        return value;
    if (level >= style->level)
        return elision(style, "#");
    bool is_vector = rs_lisp_is_vector(value);
    RsValue rest = is_vector ? rs_list(machine->heap, rs_parts(value), rs_n_parts(value), RS_NIL)
                             : rs_cons(machine->heap, rs_car(value), rs_cdr(value));
    RsListBuilder kept = {machine->heap, RS_NIL};
    size_t n = 0;
    for (; rs_is_cons(rest) && n <= style->length; rest = rs_cdr(rest), n++) {
        if (!rs_check_depth(machine) || !rs_poll(machine))
            return RS_NIL;
        rs_list_add(&kept, n < style->length ? abridge(style, rs_car(rest), level + 1)
                                             : elision(style, "..."));
        if (machine->unwind != RS_UNWIND_NONE)
            return RS_NIL;
    }
    if (!is_vector) {
        rs_list_end_with(&kept, n <= style->length ? rest : RS_NIL);
        return rs_is_cons(value)
                   ? kept.list
                   : rs_predication(machine->heap, rs_first(kept.list), rs_rest(kept.list));
    }
    RsValue vector = rs_vector_new(machine->heap, NULL, n);
    for (size_t i = 0; i < n; i++, kept.list = rs_cdr(kept.list))
        rs_parts(vector)[i] = rs_car(kept.list);
    return vector;
}

static void append_value(Style *style, RsValue value, GString *out)
{
    if (style->length != SIZE_MAX || style->level != SIZE_MAX)
        value = abridge(style, rs_lisp_resolve(style->machine, value), style->depth);
    rs_printer_append(&style->printer, out, rs_loose(value));
}

/* Atoms that hold other values */

static void append_record(Style *style, const RsRecord *record, GString *out)
{
    RsValue text = RS_NIL;
    if (record->message == RS_NONE)
        text = rs_lisp_report(record);
    else if (style->printer.syntax == RS_SYNTAX_PRINC)
        text = record->message;
    if (text != RS_NIL) {
        g_string_append(out, text != RS_NONE ? rs_text(text)->text : "");
    } else if (record->message != RS_NONE) {
        append_plainly(style, rs_value(record), out);
    } else {
        append_plainly(style, record->type, g_string_append(out, "#S("));
        for (RsValue rest = record->slots; rs_is_cons(rest); rest = rs_rest(rs_cdr(rest))) {
            append_plainly(style, rs_car(rest), g_string_append_c(out, ' '));
            append_value(style, rs_second(rest), g_string_append_c(out, ' '));
        }
        g_string_append_c(out, ')');
    }
}

/* One that holds itself is only named, and so from then on is any that was printed before. */
static void append_holder(Style *style, RsValue holder, GString *out)
{
    const RsRecord *record = rs_opaque_of(holder, &rs_record_class);
    void *is_open = NULL;
    if (style->entered == NULL)
        style->entered = g_hash_table_new(NULL, NULL);
    bool was_met = g_hash_table_lookup_extended(style->entered, rs_object(holder), NULL, &is_open);
    style->saw_cycle |= is_open != NULL;
    if (style->depth >= style->level || (was_met && style->saw_cycle)) {
        g_string_append_c(out, '#');
        if (style->depth < style->level)
            g_string_append_printf(out, "<%s>",
                                   record != NULL ? rs_lisp_symbol_name(record->type) : "VECTOR");
        return;
    }
    RsItems items;
    g_hash_table_insert(style->entered, rs_object(holder), style);
    if (record != NULL) {
        style->depth++;
        append_record(style, record, out);
        style->depth--;
    } else if (rs_lisp_vector_items(holder, &items)) {
        append_value(style, rs_vector_new(style->machine->heap, items.items, items.n), out);
    }
    g_hash_table_insert(style->entered, rs_object(holder), NULL);
}

static bool may_go_on(Style *style, const GString *out)
{
    RsMachine *machine = style->machine;
    if (machine->unwind != RS_UNWIND_NONE || !rs_poll(machine) || !rs_check_depth(machine))
        return false;
    if (out->len < style->checked)
        return true;
    /* The text doubles as it grows, and is copied at the end. */
    style->checked = out->len + UNCHECKED_BYTES;
    return rs_check_memory(machine, 4 * out->len);
}

static void print_leaf(RsPrinter *printer, GString *out, RsValue leaf)
{
    Style *style = (Style *)printer;
    RsKind kind = rs_kind(leaf);
    if (!may_go_on(style, out))
        return;
    if (rs_lisp_is_symbol(leaf))
        append_symbol(style, leaf, out);
    else if (kind == RS_KIND_CELL || kind == RS_KIND_VARIABLE)
        append_name(style, rs_printer_name(printer, leaf), out);
    else if ((kind == RS_KIND_INTEGER || kind == RS_KIND_RATIO) &&
             (style->base != 10 || style->shows_radix))
        append_rational(style, leaf, out);
    else if (kind == RS_KIND_INSTANCE_NAME)
        g_string_append(out, rs_text(leaf)->text);
    else if (rs_opaque_of(leaf, &rs_record_class) || rs_opaque_of(leaf, &rs_growable_class))
        append_holder(style, leaf, out);
    else if (kind == RS_KIND_OPAQUE)
        append_plainly(style, leaf, out);
    else
        rs_print(out, leaf, printer->syntax);
}

/* The variables */

static bool read_bound(RsMachine *machine, const RsBuiltin *who, RsValue value, size_t *bound)
{
    *bound = SIZE_MAX;
    return value == RS_NIL || rs_lisp_index(machine, who, value, SIZE_MAX, bound);
}

/* Each of `given` stands for its variable, unless it is RS_NONE. False when unwinding. */
static bool style_init(Style *style, RsMachine *machine, const RsValue *given)
{
    static const RsBuiltin length = {"*print-length*"};
    static const RsBuiltin level = {"*print-level*"};
    RsValue values[RS_N_PRINT_VARIABLES];
    for (size_t i = 0; i < RS_N_PRINT_VARIABLES; i++) {
        values[i] = given[i] != RS_NONE ? given[i] : rs_lisp_of(machine)->print_variables[i]->value;
        values[i] = values[i] != RS_NONE ? values[i] : RS_NIL;
    }
    *style = (Style){
        {values[RS_PRINT_ESCAPE] != RS_NIL ? RS_SYNTAX_PRIN1 : RS_SYNTAX_PRINC,
         .print_leaf = print_leaf},
        machine,
        RS_CASE_UPPER,
        (size_t)rs_fixnum_value(values[RS_PRINT_BASE]),
        values[RS_PRINT_RADIX] != RS_NIL,
        .checked = UNCHECKED_BYTES,
    };
    if (!rs_is_fixnum(values[RS_PRINT_BASE]) || style->base < 2 || style->base > 36)
        return rs_lisp_type_error(machine, _("%s needs an integer from 2 to 36, not %s"),
                                  "*print-base*", values[RS_PRINT_BASE]);
    RsValue letters = values[RS_PRINT_CASE];
    if (!rs_lisp_is(letters, ":upcase")) {
        style->letters = rs_lisp_is(letters, ":downcase") ? RS_CASE_LOWER : RS_CASE_WORDS;
        if (style->letters == RS_CASE_WORDS && !rs_lisp_is(letters, ":capitalize"))
            return rs_lisp_type_error(machine,
                                      _("%s needs :upcase, :downcase or :capitalize, not %s"),
                                      "*print-case*", letters);
    }
    return read_bound(machine, &length, values[RS_PRINT_LENGTH], &style->length) &&
           read_bound(machine, &level, values[RS_PRINT_LEVEL], &style->level);
}

static void style_clear(Style *style)
{
    rs_printer_clear(&style->printer);
    g_clear_pointer(&style->entered, g_hash_table_unref);
}

static bool print_with(RsMachine *machine, RsValue value, const RsValue *given, GString *out)
{
    Style style;
    if (style_init(&style, machine, given))
        append_value(&style, value, out);
    style_clear(&style);
    return machine->unwind == RS_UNWIND_NONE;
}

bool rs_lisp_print(RsMachine *machine, RsValue value, bool escape, GString *out)
{
    const RsValue given[RS_N_PRINT_VARIABLES] = {[RS_PRINT_ESCAPE] = rs_boolean(machine, escape)};
    return print_with(machine, value, given, out);
}

RsPrinter *rs_lisp_printer_new(RsMachine *machine)
{
    const RsValue given[RS_N_PRINT_VARIABLES] = {[RS_PRINT_ESCAPE] = machine->true_value};
    g_autofree Style *style = g_new(Style, 1);
    return style_init(style, machine, given) ? (RsPrinter *)g_steal_pointer(&style) : NULL;
}

void rs_lisp_printer_free(RsPrinter *printer)
{
    style_clear((Style *)printer);
    g_free(printer);
}

/* The variant says whether the text is the result. */
RS_BUILTIN(write_object)
{
    RsValue options[G_N_ELEMENTS(keywords)];
    g_autoptr(GString) text = g_string_new(NULL);
    if (!rs_lisp_keywords(machine, args + 1, n - 1, keywords, G_N_ELEMENTS(keywords), options) ||
        !print_with(machine, args[0], options, text))
        return RS_NONE;
    if (self->variant)
        return rs_string(machine->heap, text->str, (gssize)text->len);
    RsValue stream = options[STREAM] != RS_NONE ? options[STREAM] : RS_NIL;
    return rs_lisp_stream_write(machine, stream, text->str) ? args[0] : RS_NONE;
}

static const RsBuiltin builtins[] = {
    {"write", 1, RS_MANY, write_object, false},
    {"write-to-string", 1, RS_MANY, write_object, true},
};

static const RsMacro macros[] = {
    {"with-standard-io-syntax", "?body",
     "(let ((*print-escape* t) (*print-case* :upcase) (*print-base* 10) *print-radix* "
     "*print-length* *print-level*) . ?body)"},
    {NULL},
};

void rs_lisp_install_printer(RsLisp *lisp)
{
    static const char *const heeded[RS_N_PRINT_VARIABLES][2] = {
        {"*print-escape*", "t"},  {"*print-case*", ":upcase"}, {"*print-base*", "nil"},
        {"*print-radix*", "nil"}, {"*print-length*", "nil"},   {"*print-level*", "nil"},
    };
    static const char *const unheeded[] = {"*print-pretty*", "*print-circle*", "*print-readably*",
                                           "*print-right-margin*"};
    for (size_t i = 0; i < G_N_ELEMENTS(heeded); i++)
        lisp->print_variables[i] =
            rs_lisp_add_variable(lisp, heeded[i][0], rs_lisp_symbol(lisp, heeded[i][1]));
    lisp->print_variables[RS_PRINT_BASE]->value = rs_fixnum(10);
    for (size_t i = 0; i < G_N_ELEMENTS(unheeded); i++)
        rs_lisp_add_variable(lisp, unheeded[i], RS_NIL);
    RS_ADD_BUILTINS(lisp, builtins);
    rs_lisp_add_macros(lisp, macros);
}
