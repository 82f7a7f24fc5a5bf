/* The table of functions, and the checks that stand before each of them. */
#include "config.h"

#include "lang/clips/functions/routers.h"
#include "lang/clips/functions/rows.h"

#include <glib/gi18n-lib.h>

#define TEXT (RS_CLIPS_TYPE_LEXEME | RS_CLIPS_TYPE_INSTANCE_NAME)

typedef struct {
    RsClipsTypes types;
    const char *wording;
    RsClipsTypes also_in_6_30;
    const char *wording_6_30; /* if it differs */
    bool left_to_body;        /* at run time */
    bool loads_in_6_30;       /* whatever the argument's type; it fails only when it runs */
} TypeLetter;

static const TypeLetter letters[128] = {
    ['a'] = {TEXT | RS_CLIPS_TYPE_NUMBER, N_("string, instance name, symbol, float, or integer"),
             .loads_in_6_30 = true},
    ['d'] = {RS_CLIPS_TYPE_FLOAT, N_("float")},
    ['f'] = {RS_CLIPS_TYPE_FACT_ADDRESS, N_("fact address"), 0, N_("fact-address")},
    ['i'] = {RS_CLIPS_TYPE_INTEGER, N_("integer"), RS_CLIPS_TYPE_FLOAT},
    ['j'] = {RS_CLIPS_TYPE_NUMBER, N_("integer or float"), 0, N_("integer")},
    ['k'] = {RS_CLIPS_TYPE_MULTIFIELD, N_("multifield"), RS_CLIPS_TYPE_LEXEME,
             N_("multifield, symbol, or string")},
    ['K'] = {RS_CLIPS_TYPE_MULTIFIELD | RS_CLIPS_TYPE_LEXEME, N_("multifield, symbol, or string")},
    ['l'] = {RS_CLIPS_TYPE_LEXEME, N_("symbol or string")},
    ['m'] = {RS_CLIPS_TYPE_MULTIFIELD, N_("multifield")},
    ['n'] = {RS_CLIPS_TYPE_NUMBER, N_("integer or float")},
    ['r'] = {RS_CLIPS_TYPE_NUMBER, N_("integer or float"), 0, N_("float")},
    ['s'] = {RS_CLIPS_TYPE_STRING, N_("string")},
    ['t'] = {TEXT, N_("symbol, string, or instance name"), 0, N_("symbol or string")},
    ['u'] = {RS_CLIPS_TYPE_ANY, N_("any"), .left_to_body = true},
    ['v'] = {RS_CLIPS_TYPE_VOID, N_("void")},
    ['x'] = {RS_CLIPS_TYPE_FACT_ADDRESS | RS_CLIPS_TYPE_INTEGER, N_("fact-address or fact-index"),
             .loads_in_6_30 = true},
    ['X'] = {RS_CLIPS_TYPE_FACT_ADDRESS | RS_CLIPS_TYPE_INTEGER, N_("fact-address or fact-index"),
             .left_to_body = true, .loads_in_6_30 = true},
    ['y'] = {RS_CLIPS_TYPE_SYMBOL, N_("symbol")},
};

static const RsClipsRow *const tables[] = {
    rs_clips_arithmetic_rows,  rs_clips_calling_rows,    rs_clips_clock_rows,
    rs_clips_environment_rows, rs_clips_fact_rows,       rs_clips_file_rows,
    rs_clips_format_rows,      rs_clips_input_rows,      rs_clips_introspection_rows,
    rs_clips_math_rows,        rs_clips_multifield_rows, rs_clips_output_rows,
    rs_clips_predicate_rows,   rs_clips_random_rows,     rs_clips_string_rows,
};

/* Names that 6.4 dropped and older programs use, with the names that they go by in messages. */
static const char *const old_names[][2] = {
    {"member", "member$"},       {"nth", "nth$"},
    {"subset", "subsetp"},       {"str-explode", "explode$"},
    {"str-implode", "implode$"}, {"mv-append", "create$"},
    {"wordp", "symbolp"},        {"sequencep", "multifieldp"},
};

static void add_alias(RsClipsLibrary *library, const char *alias, const char *name)
{
    g_hash_table_insert(library->functions, (char *)alias,
                        g_hash_table_lookup(library->functions, name));
}

static void mark_roots(RsHeap *heap, void *data)
{
    const RsClipsLibrary *library = data;
    rs_heap_mark(heap, library->error);
}

RsClipsLibrary *rs_clips_library_new(RsClips *clips)
{
    RsClipsLibrary *library = g_new0(RsClipsLibrary, 1);
    library->heap = clips->heap;
    library->functions = g_hash_table_new(g_str_hash, g_str_equal);
    library->routers = rs_clips_routers_new();
    library->next_gensym = 1;
    for (size_t i = 0; i < G_N_ELEMENTS(tables); i++) {
        for (const RsClipsRow *row = tables[i]; row->builtin.name != NULL; row++) {
            if (!(row->since_6_4 && clips->is_6_30))
                g_hash_table_insert(library->functions, (char *)row->builtin.name, (void *)row);
        }
    }
    for (size_t i = 0; i < G_N_ELEMENTS(old_names); i++)
        add_alias(library, old_names[i][0], old_names[i][1]);
    if (clips->is_6_30)
        add_alias(library, "length", "length$");
    rs_heap_add_roots(library->heap, mark_roots, library);
    return library;
}

void rs_clips_library_free(RsClipsLibrary *library)
{
    rs_heap_remove_roots(library->heap, mark_roots, library);
    rs_clips_routers_free(library->routers);
    g_hash_table_unref(library->functions);
    g_free(library);
}

const RsBuiltin *rs_clips_library_find(const RsClips *clips, const char *name)
{
    return g_hash_table_lookup(clips->library->functions, name);
}

GHashTable *rs_clips_library_functions(const RsClips *clips)
{
    return clips->library->functions;
}

static const RsClipsRow *row_of(const RsBuiltin *builtin)
{
    return builtin->func == rs_clips_call_row ? (const RsClipsRow *)builtin : NULL;
}

RsExpr *rs_clips_library_call(RsCode *code, RsMachine *machine, RsSpan span,
                              const RsBuiltin *builtin, RsExpr *const *args, size_t n)
{
    const RsClipsRow *row = row_of(builtin);
    if (row == NULL || row->run == NULL || (builtin->primitive != RS_PRIMITIVE_NONE && n == 2))
        return rs_expr_builtin(code, span, builtin, args, n);
    if (!rs_check_arity(machine, span, builtin->name, builtin->min_args, builtin->max_args, n))
        return NULL;
    RsExpr *call = rs_expr_special(code, span, row->run, RS_NONE, args, n);
    if (call != NULL)
        call->data = row;
    return call;
}

static RsClipsTypes types_taken(const RsClips *clips, const TypeLetter *letter,
                                const char **wording)
{
    *wording = clips->is_6_30 && letter->wording_6_30 ? letter->wording_6_30 : letter->wording;
    return letter->types | (clips->is_6_30 ? letter->also_in_6_30 : 0);
}

RsClipsTypes rs_clips_library_takes(const RsClips *clips, const RsBuiltin *builtin, size_t position,
                                    const char **wording)
{
    const RsClipsRow *row = row_of(builtin);
    size_t n_letters = row != NULL ? strlen(row->signature) - 2 : 0;
    const TypeLetter *letter =
        &letters[n_letters > 0 ? row->signature[1 + MIN(position, n_letters)] : 'u'];
    if (letter->loads_in_6_30 && clips->is_6_30)
        return RS_CLIPS_TYPE_ANY;
    /* 6.30 lets a float stand for an integer only if it turns up at run time. */
    return types_taken(clips, letter, wording) & ~(letter->also_in_6_30 & RS_CLIPS_TYPE_FLOAT);
}

RsClipsTypes rs_clips_library_gives(const RsBuiltin *builtin)
{
    const RsClipsRow *row = row_of(builtin);
    return letters[row != NULL ? row->signature[0] : 'u'].types;
}

RsValue rs_clips_call_row(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)
{
    const RsClipsRow *row = (const RsClipsRow *)self;
    const unsigned char *letter = (const unsigned char *)row->signature + 2;
    for (size_t i = 0; i < n; i++) {
        const char *wording;
        if (!letters[*letter].left_to_body &&
            !(rs_clips_type_of(args[i]) &
              types_taken(rs_clips(machine), &letters[*letter], &wording)))
            return rs_clips_wrong_type(machine, self->name, i + 1, wording);
        letter += letter[1] != '\0';
    }
    return row->body(machine, self, args, n);
}

/* 6.30's messages are 6.4's without the quotes. */
static void echo(RsMachine *machine, const char *tag, const char *message)
{
    g_autoptr(GString) bare = g_string_new(message);
    g_string_replace(bare, "'", "", 0);
    rs_clips_echo(rs_clips(machine), "[%s] %s\n", tag, bare->str);
}

/* A message after a place starts in lower case and has no full stop. */
static char *as_diagnostic(char *message)
{
    message[0] = g_ascii_tolower(message[0]);
    if (g_str_has_suffix(message, "."))
        message[strlen(message) - 1] = '\0';
    return message;
}

RsValue rs_clips_library_fail(RsMachine *machine, RsEvalError code, const char *tag,
                              const char *format, ...)
{
    va_list args;
    va_start(args, format);
    g_autofree char *message = g_strdup_vprintf(format, args);
    va_end(args);
    echo(machine, tag, message);
    return rs_fail(machine, code, "%s", as_diagnostic(message));
}

void rs_clips_library_complain(RsMachine *machine, const char *tag, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    g_autofree char *message = g_strdup_vprintf(format, args);
    va_end(args);
    echo(machine, tag, message);
    rs_clips_warn(rs_clips(machine), "%s", as_diagnostic(message));
}

RsValue rs_clips_library_refuse(RsMachine *machine, const RsBuiltin *function, size_t position,
                                const char *expected)
{
    rs_clips_library_complain(machine, "ARGACCES5",
                              "Function '%s' expected argument #%zu to be of type %s",
                              function->name, position, expected);
    return machine->false_value;
}

void rs_clips_library_set_error(RsMachine *machine, const char *symbol)
{
    rs_clips_library(machine)->error = rs_symbol(machine->heap, symbol, -1);
}
