#include "infer/logic/goal.h"

#include "infer/logic/events.h"
#include "term/scratch.h"

enum {
    TEXT_LIMIT = 400,
    SMALL_TERM = 256, /* parts */
    OUTLINE_LEVELS = 4,
    OUTLINE_ITEMS = 3, /* for each level left */
};

bool rs_term_is_small(RsBound term)
{
    RsScratchStack stack;
    size_t n_parts = 0;
    rs_scratch_init(&stack);
    rs_scratch_push_term(&stack, term);
    while (stack.used > 0 && n_parts <= SMALL_TERM) {
        term = rs_dereference(RS_SCRATCH_POP(&stack, RsBound));
        if (!rs_is_compound(term.value) || rs_is_stored_ground(term.value))
            continue;
        for (uint32_t i = 0; i < rs_n_parts(term.value) && n_parts++ <= SMALL_TERM; i++)
            rs_scratch_push_term(&stack, rs_part(term, i));
    }
    rs_scratch_clear(&stack);
    return n_parts <= SMALL_TERM;
}

void rs_goal_print(RsBound term, bool negated, RsPrinter *printer, GString *out)
{
    g_string_append(out, negated ? "[not " : "");
    if (rs_goal_is_code(term.value))
        g_string_append(out, rs_text(rs_car(rs_cdr(term.value)))->text);
    else
        rs_printer_append(printer, out, term);
    g_string_append(out, negated ? "]" : "");
}

char *rs_goal_text(const RsGoal *goal)
{
    g_auto(RsPrinter) printer = {.syntax = RS_SYNTAX_PRIN1, .limit = TEXT_LIMIT};
    GString *text = g_string_new(NULL);
    rs_goal_print(goal->term, goal->negated, &printer, text);
    return g_string_free(text, FALSE);
}

static void append_outline(RsBound term, int levels, RsPrinter *printer, GString *out)
{
    term = rs_dereference(term);
    bool square = rs_is_object_of(term.value, RS_KIND_PREDICATION);
    if (!square && !rs_is_cons(term.value)) {
        rs_printer_append(printer, out, term);
        return;
    }
    g_string_append_c(out, square ? '[' : '(');
    int n = 0;
    for (; n < levels * OUTLINE_ITEMS && (n == 0 || rs_is_cons(term.value)); n++) {
        append_outline(rs_part(term, 0), levels - 1, printer,
                       g_string_append(out, n > 0 ? " " : ""));
        term = rs_dereference(rs_part(term, 1));
    }
    if (rs_is_compound(term.value))
        g_string_append(out, n > 0 ? " …" : "…");
    else if (term.value != RS_NIL)
        rs_printer_append(printer, g_string_append(out, " . "), term);
    g_string_append_c(out, square ? ']' : ')');
}

/* A goal that cannot be stored is kept as text. So is a large one, in outline: copying it at each
 * level of a deep search would take quadratic time. */
static RsValue payload_of(RsEngine *engine, RsBound term)
{
    RsValue stored = RS_NONE;
    RsVariables variables;
    bool is_code = rs_goal_is_code(term.value);
    bool is_large = !is_code && !rs_term_is_small(term);
    if (!is_code && !is_large &&
        rs_unified_values(engine->machine->unifier, &term, 1, &stored, &variables) == RS_COPY_DONE)
        return variables.n_variables > 0 ? rs_cons(engine->heap, stored, variables.names) : stored;
    g_auto(RsPrinter) printer = {.syntax = RS_SYNTAX_LISP_SOURCE, .limit = TEXT_LIMIT};
    g_autoptr(GString) text = g_string_new(NULL);
    if (is_large)
        append_outline(term, OUTLINE_LEVELS, &printer, text);
    else
        rs_goal_print(term, false, &printer, text);
    return rs_string(engine->heap, text->str, (gssize)text->len);
}

RsStep rs_goal_record(RsEngine *engine, RsEvent event, const RsGoal *goal)
{
    if (!engine->history)
        return 0;
    RsValue payload = payload_of(engine, goal->term);
    event.flags = goal->negated ? RS_EVENT_NEGATED : 0;
    RsStep step = rs_history_append(engine->history, event);
    rs_history_attach(engine->history, payload);
    return step;
}
