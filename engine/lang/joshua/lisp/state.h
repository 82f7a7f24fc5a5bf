/* What the files of the Lisp share. */
#pragma once

#include "lang/joshua/lisp/lisp.h"
#include "lang/joshua/lisp/token.h"
#include "term/compare.h"
#include "term/print.h"

/* A macro that comes with the Lisp. Either it has a function, or its rows are tried in order: the
 * first whose pattern fits the form's arguments gives the template to fill in. */
typedef struct {
    const char *name;
    const char *pattern;
    const char *template;
    RsValue (*expand)(RsLisp *lisp, RsValue arguments);
} RsMacro;

/* All that a symbol means outside any lexical scope. */
typedef struct {
    RsValue symbol;
    const RsSpecialForm *special;
    const RsMacro *macro;
    RsValue expander; /* the function of a macro that the program defined, or RS_NONE */
    const RsBuiltin *builtin;
    const RsBuiltin *standard; /* what it was before the program could define it again */
    const char *unsupported;
    RsGlobal *function;
    RsGlobal *variable;
    RsSpan first_use; /* as a function */
    bool is_claimed;  /* a definition of the function has been seen, if not yet run */
    bool is_dynamic;
    bool is_constant;
    RsValue properties;
    RsValue supertypes;    /* of a structure or condition type, itself first; else RS_NIL */
    RsValue slots;         /* their descriptions, as written */
    RsValue report;        /* a string or function form that prints such a record, or RS_NIL */
    RsValue type_expander; /* the function that deftype gave it, or RS_NONE */
} RsName;

typedef enum {
    RS_PRINT_ESCAPE,
    RS_PRINT_CASE,
    RS_PRINT_BASE,
    RS_PRINT_RADIX,
    RS_PRINT_LENGTH,
    RS_PRINT_LEVEL,
    RS_N_PRINT_VARIABLES,
} RsPrintVariable;

struct RsLisp {
    RsMachine *machine;
    RsHeap *heap;
    RsLispHooks hooks;
    GHashTable *names;     /* symbol -> RsName */
    GHashTable *templates; /* the address of a template's text -> its form */
    RsValue handlers;      /* a list of clusters, each a list of (type . function) */
    RsValue restarts;      /* a list of (name . function) */
    RsGlobal *standard_output;
    RsGlobal *standard_input;
    RsGlobal *print_variables[RS_N_PRINT_VARIABLES];
    const RsCompiler *expanding; /* the compiler that asked for this expansion, for its macros */
    RsValue terminal;
    RsValue culprit;      /* of the latest type error, or RS_NONE */
    RsValue ascii_string; /* the latest string found to have one byte for each character */
    uint32_t n_gensyms;
    uint32_t n_exits;
    unsigned print_depth;
};

static inline RsLisp *rs_lisp_of(const RsMachine *machine)
{
    return machine->front_end;
}

/* The first makes the entry if need be; the second gives NULL. Both take any symbol, NIL too. */
RsName *rs_lisp_name(RsLisp *lisp, RsValue symbol);
RsName *rs_lisp_find_name(const RsLisp *lisp, RsValue symbol);
/* Takes away any meaning the name has in a function's place, to make way for the program's own. */
RsName *rs_lisp_claim_name(RsLisp *lisp, RsValue symbol);
/* Defines a special variable. */
RsGlobal *rs_lisp_add_variable(RsLisp *lisp, const char *text, RsValue value);
/* The symbol itself or, if the program has taken it from a built-in, another name for that. */
RsValue rs_lisp_standard_name(RsLisp *lisp, RsValue symbol);
RsValue rs_lisp_gensym(RsLisp *lisp);
/* The symbol that the function which sets `(name ...)` goes by. */
RsValue rs_lisp_setter_name(RsLisp *lisp, RsValue name);
/* The same if this is (setf name), and otherwise what it is given. */
RsValue rs_lisp_function_name(RsLisp *lisp, RsValue name);
/* The symbol whose text is these two joined. */
RsValue rs_lisp_join_names(RsLisp *lisp, const char *prefix, const char *suffix);
/* The keyword with the name of a symbol. */
RsValue rs_lisp_keyword(RsLisp *lisp, RsValue symbol);
/* The table ends with a row that has no name. */
void rs_lisp_add_macros(RsLisp *lisp, const RsMacro *rows);
/* As `eval` does: an exit may leave the form. */
RsValue rs_lisp_eval(RsLisp *lisp, RsValue form, const RsSpans *spans, RsSpan span);

#define RS_ADD_BUILTINS(lisp, rows) rs_lisp_add_builtins(lisp, rows, G_N_ELEMENTS(rows))
#define RS_ADD_SPECIAL_FORMS(lisp, rows) rs_lisp_add_special_forms(lisp, rows, G_N_ELEMENTS(rows))

/* Defines an RsBuiltinFunc. */
#define RS_BUILTIN(name) \
    static RsValue name(RsMachine *machine, const RsBuiltin *self, const RsValue *args, size_t n)

/* Each part of the library adds its names. */
void rs_lisp_install_arrays(RsLisp *lisp);
void rs_lisp_install_bindings(RsLisp *lisp);
void rs_lisp_install_clock(RsLisp *lisp);
void rs_lisp_install_conditions(RsLisp *lisp);
void rs_lisp_install_control(RsLisp *lisp);
void rs_lisp_install_defstruct(RsLisp *lisp);
void rs_lisp_install_equality(RsLisp *lisp);
void rs_lisp_install_format(RsLisp *lisp);
void rs_lisp_install_functions(RsLisp *lisp);
void rs_lisp_install_input(RsLisp *lisp);
void rs_lisp_install_lambda_lists(RsLisp *lisp);
void rs_lisp_install_lists(RsLisp *lisp);
void rs_lisp_install_loop(RsLisp *lisp);
void rs_lisp_install_macros(RsLisp *lisp);
void rs_lisp_install_numbers(RsLisp *lisp);
void rs_lisp_install_places(RsLisp *lisp);
void rs_lisp_install_printer(RsLisp *lisp);
void rs_lisp_install_quotes(RsLisp *lisp);
void rs_lisp_install_records(RsLisp *lisp);
void rs_lisp_install_searches(RsLisp *lisp);
void rs_lisp_install_sequences(RsLisp *lisp);
void rs_lisp_install_streams(RsLisp *lisp);
void rs_lisp_install_strings(RsLisp *lisp);
void rs_lisp_install_symbols(RsLisp *lisp);
void rs_lisp_install_tables(RsLisp *lisp);
void rs_lisp_install_types(RsLisp *lisp);
void rs_lisp_install_unification(RsLisp *lisp);
void rs_lisp_install_unsupported(RsLisp *lisp);
void rs_lisp_install_values(RsLisp *lisp);

/* Fills in a template, where ?a, ?b ... stand for the arguments and a longer name for a new symbol.
 * RS_NONE if an argument is. */
RsValue rs_lisp_form(RsLisp *lisp, const char *template, const RsValue *args, size_t n);
#define RS_FORM(lisp, template, ...)                             \
    rs_lisp_form(lisp, template, (const RsValue[]){__VA_ARGS__}, \
                 sizeof((const RsValue[]){__VA_ARGS__}) / sizeof(RsValue))

/* Expands a form once if it is a call of a global macro, else gives it back. */
RsValue rs_lisp_expand(RsLisp *lisp, RsValue form);
/* Fails with a syntax error. The format has one %s, for the form. */
RsValue rs_lisp_malformed(RsLisp *lisp, const char *format, RsValue form);
/* Adds the bindings of a let* that take apart the value of `source` as a lambda list says.
 * `skipped` counts the arguments that came before, for messages. False when unwinding. */
bool rs_lisp_destructure(RsLisp *lisp, RsValue who, RsValue lambda_list, RsValue source,
                         int skipped, RsListBuilder *bindings);

/* Arguments. Each of these fails with a type error that names the built-in. */

/* An integer from 0 to `max`. */
bool rs_lisp_index(RsMachine *machine, const RsBuiltin *who, RsValue value, size_t max,
                   size_t *index);
/* The text of a string, a symbol or a character. NULL when unwinding. */
const char *rs_lisp_text(RsMachine *machine, const RsBuiltin *who, RsValue value);
/* The one character of such a text. */
RsValue rs_lisp_character(RsMachine *machine, const RsBuiltin *who, RsValue value);
/* Whether a cons or vector may be changed, which a part of a stored fact may not. */
bool rs_lisp_check_mutable(RsMachine *machine, const RsBuiltin *who, RsValue value, RsKind kind);

/* The items of a list, vector or string, copied to the value stack until the built-in returns. */
typedef struct {
    RsValue *items;
    size_t n;
} RsItems;

bool rs_lisp_items(RsMachine *machine, const RsBuiltin *who, RsValue sequence, RsItems *items);
/* A vector's own items, up to its fill pointer if it has one. False if it is no vector. */
bool rs_lisp_vector_items(RsValue value, RsItems *items);
/* Writes items over those of a list or vector from `start` on, as far as it goes. */
bool rs_lisp_overwrite(RsMachine *machine, const RsBuiltin *who, RsValue sequence, size_t start,
                       RsItems items);
/* The number of characters in a string. */
size_t rs_lisp_string_length(RsLisp *lisp, RsValue string);
/* Narrows them to :start and :end, either of which may be RS_NONE. */
bool rs_lisp_narrow(RsMachine *machine, const RsBuiltin *who, RsValue start, RsValue end,
                    RsItems *items);
/* The kind of sequence to make for one like this. */
RsKind rs_lisp_sequence_kind(RsValue sequence);
/* A new string, vector or, for any other kind, list. */
RsValue rs_lisp_sequence(RsMachine *machine, const RsBuiltin *who, RsKind kind, RsItems items);

/* A term with values in place of its bound variables. */
static inline RsValue rs_lisp_resolve(RsMachine *machine, RsValue term)
{
    return rs_is_stored_ground(term) ? term : rs_substitute(machine->unifier, rs_loose(term));
}

/* The predication with the name and arguments in a list. */
RsValue rs_lisp_make_predication(RsMachine *machine, RsValue statement);
/* The list of all the values of the expression that just gave `first`. */
RsValue rs_lisp_all_values(RsMachine *machine, RsValue first);
/* Calls what a designator names, for its first value only. */
RsValue rs_lisp_call(RsMachine *machine, RsValue designator, const RsValue *args, size_t n);
/* The same, for a built-in that gives all the values of the call. */
RsValue rs_lisp_tail_call(RsMachine *machine, RsValue designator, const RsValue *args, size_t n);
/* As equalp, and false when unwinding; and a hash to suit. */
bool rs_lisp_alike(RsMachine *machine, RsValue a, RsValue b);
uint32_t rs_lisp_alike_hash(RsValue value);
/* The sign of the difference of two numbers. */
int rs_lisp_compare_numbers(RsValue left, RsValue right);
/* T or NIL, or RS_NONE when unwinding. */
RsValue rs_lisp_typep(RsMachine *machine, RsValue value, RsValue type);

typedef enum {
    RS_CASE_LOWER,
    RS_CASE_WORDS,
    RS_CASE_SENTENCE,
    RS_CASE_UPPER,
} RsCase;

char *rs_lisp_change_case(const char *text, RsCase change);

/* A structure or a condition. */
typedef struct {
    RsOpaque opaque;
    RsLisp *lisp;
    RsValue type;
    RsValue slots;   /* a property list, by keyword */
    RsValue message; /* of a condition; RS_NONE for a structure */
} RsRecord;

extern const RsClass rs_record_class;
extern const RsClass rs_table_class;
extern const RsClass rs_stream_class;
extern const RsClass rs_input_class;
extern const RsClass rs_growable_class;

RsRecord *rs_record_new(RsLisp *lisp, RsValue type, RsValue slots);
/* The text that a record's type gives it: a condition's report, or what a structure's print
 * function writes. NIL if there is none, and RS_NONE when unwinding. */
RsValue rs_lisp_report(const RsRecord *record);
/* Makes `type` a type of record, under a list of parents. */
void rs_lisp_define_type(RsLisp *lisp, RsValue type, RsValue parents);

/* A stream that collects a string, and that string. */
RsValue rs_lisp_string_stream(RsMachine *machine);
RsValue rs_lisp_stream_string(RsMachine *machine, RsValue value);
/* For these two, T and NIL mean standard output. The column is -1 when unwinding. */
gssize rs_lisp_stream_column(RsMachine *machine, RsValue designator);
bool rs_lisp_stream_write(RsMachine *machine, RsValue designator, const char *text);
/* A line of the host's input, which ends the terminal's line too. NULL at the end. */
char *rs_lisp_read_line(RsMachine *machine);
/* The column reached by writing `text` from `column`. */
size_t rs_lisp_column_after(size_t column, const char *text);
/* What `format` gives with a destination of NIL. */
RsValue rs_lisp_format(RsMachine *machine, RsValue control, const RsValue *args, size_t n);
