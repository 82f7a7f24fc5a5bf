#include "config.h"

#include "inspect/workbench/words.h"

#include "term/constraint.h"

#include <glib/gi18n-lib.h>
#include <inttypes.h>

enum {
    LONGEST_CHAIN = 12
};

/* A sentence names the parts of its event as {left}, {right}, {cell}, {chain} and {constraint}. */
static const struct {
    const char *kind;
    const char *sentence;
    const char *if_not_ok;
} events[] = {
    [RS_FINE_MARK] = {"mark", N_("Mark the trail, so that every binding made from here on can be "
                                 "undone.")},
    [RS_FINE_BEGIN] = {"begin", N_("Unify {left} with {right}.")},
    [RS_FINE_CHEAP] = {"cheap", N_("The cheap path decides {left} against {right}, with no work "
                                   "stack and no table.")},
    [RS_FINE_TAKE] = {"take", N_("Take the next pair from the work stack: {left} and {right}.")},
    [RS_FINE_DEREFERENCE] = {"dereference",
                             N_("{cell} is bound already, so dereference it: {chain}.")},
    [RS_FINE_COMPARE] = {"compare", N_("Both sides have {left}, so there is nothing to bind.")},
    [RS_FINE_DESCEND] = {"descend", N_("{left} and {right} are both compound, so their parts go on "
                                       "the work stack.")},
    [RS_FINE_REMEMBER] = {"remember", N_("This pair might come round again, so {left} and {right} "
                                         "go into the table of visited pairs.")},
    [RS_FINE_VISITED] = {"visited", N_("{left} and {right} are in the table of visited pairs "
                                       "already, so they are not walked again.")},
    [RS_FINE_OCCURS_CHECK] = {"occurs-check",
                              N_("Occurs check: {cell} is nowhere inside {left}, so binding it "
                                 "makes no cycle."),
                              N_("The occurs check fails: {cell} is inside {left}, so its value "
                                 "would have to contain itself.")},
    [RS_FINE_BIND] = {"bind", N_("{cell} is unbound, so bind it: its cell now points at {left}.")},
    [RS_FINE_TRAIL_PUSH] = {"trail", N_("Push {cell} on the trail, so that the binding can be "
                                        "undone.")},
    [RS_FINE_CLASH] = {"clash", N_("The left has {left} where the right has {right}. That is a "
                                   "clash, which no binding can mend.")},
    [RS_FINE_CYCLE_CHECK] = {"cycle-check",
                             N_("The deferred occurs check goes over the bindings once, and finds "
                                "no cycle."),
                             N_("The deferred occurs check finds a cycle: {chain} never ends.")},
    [RS_FINE_SUSPEND] = {"suspend", N_("The constraint {constraint} waits on {cell}.")},
    [RS_FINE_WAKE] = {"wake", N_("{cell} has changed, which wakes {constraint}.")},
    [RS_FINE_NARROW] = {"narrow", N_("The range of {cell} narrows: {constraint}.")},
    [RS_FINE_SETTLE] = {"settle", N_("The constraint {constraint} holds, and need wait no longer."),
                        N_("The constraint {constraint} cannot hold.")},
    [RS_FINE_UNWIND] = {"unwind", N_("Unwind the trail: {cell} points at itself again."),
                        N_("Unwind the trail: {cell} gets back the constraints it had before.")},
    [RS_FINE_COPY_OUT] = {"copy", N_("Copy out the unified values. The copies share no variable "
                                     "with the terms, so they survive the unwinding.")},
};

void rs_words_term(RsPrinter *printer, GString *out, RsBound term)
{
    printer->as_written = true;
    rs_printer_append(printer, out, term);
    printer->as_written = false;
}

void rs_words_chain(RsPrinter *printer, GString *out, const RsCell *cell)
{
    g_string_append(out, rs_printer_name(printer, rs_value(cell)));
    for (int length = 0; cell && rs_cell_is_bound(cell); length++) {
        RsBound next = rs_cell_binding(cell);
        g_string_append(out, length < LONGEST_CHAIN ? " → " : " → … → ");
        if (length == LONGEST_CHAIN)
            next = rs_dereference(next);
        rs_words_term(printer, out, next);
        cell = rs_cell_of(next);
    }
}

void rs_words_constraint(RsPrinter *printer, GString *out, RsValue constraint)
{
    const RsSuspension *self = rs_suspension(constraint);
    if (self->kind == RS_SUSPENSION_FREEZE)
        g_string_append(out, "freeze ");
    rs_words_term(printer, out, rs_loose(self->left));
    if (self->kind == RS_SUSPENSION_RANGE) {
        g_string_append_printf(out, " in %" PRId64 "..%" PRId64, self->low, self->high);
    } else if (self->kind == RS_SUSPENSION_SUM) {
        for (RsValue rest = self->right; rs_is_cons(rest); rest = rs_cdr(rest)) {
            g_string_append(out, rest == self->right ? " = " : " + ");
            rs_words_term(printer, out, rs_loose(rs_car(rest)));
        }
    } else {
        g_string_append(out, self->kind == RS_SUSPENSION_FREEZE ? " " : " ≠ ");
        rs_words_term(printer, out, rs_loose(self->right));
    }
}

const char *rs_words_kind(RsFineKind kind)
{
    return events[kind].kind;
}

static const char *choose_sentence(const RsFineEvent *event)
{
    RsValue left = event->left.value;
    RsValue right = event->right.value;
    if (event->kind == RS_FINE_BIND && rs_is_cell(left))
        return rs_cell(left)->constraints != RS_NONE && event->cell->constraints == RS_NONE
                   ? _("Both are unbound. Only {left} is constrained, so {cell} now points at it.")
                   : _("Both are unbound, so {cell} now points at {left}: "
                       "they will share one value.");
    if (event->kind == RS_FINE_CLASH && left == RS_NIL && rs_is_cons(right))
        return _("A clash of lengths: the left side ends where the right goes on with {right}.");
    if (event->kind == RS_FINE_CLASH && right == RS_NIL && rs_is_cons(left))
        return _("A clash of lengths: the right side ends where the left goes on with {left}.");
    if (event->kind == RS_FINE_COMPARE && rs_is_compound(left) && rs_is_stored_ground(left))
        return _("Both sides have {left}. A ground term is stored only once, so one comparison "
                 "shows it.");
    bool failed = !event->ok && events[event->kind].if_not_ok;
    return _(failed ? events[event->kind].if_not_ok : events[event->kind].sentence);
}

static bool skip(const char **text, const char *word)
{
    bool found = g_str_has_prefix(*text, word);
    if (found)
        *text += strlen(word);
    return found;
}

char *rs_words_sentence(RsPrinter *printer, const RsFineEvent *event)
{
    GString *out = g_string_new(NULL);
    for (const char *text = choose_sentence(event); *text;) {
        if (skip(&text, "{left}"))
            rs_words_term(printer, out, event->left);
        else if (skip(&text, "{right}"))
            rs_words_term(printer, out, event->right);
        else if (event->cell && skip(&text, "{cell}"))
            g_string_append(out, rs_printer_name(printer, rs_value(event->cell)));
        else if (event->cell && skip(&text, "{chain}"))
            rs_words_chain(printer, out, event->cell);
        else if (event->constraint && skip(&text, "{constraint}"))
            rs_words_constraint(printer, out, event->constraint);
        else
            g_string_append_c(out, *text++);
    }
    return g_string_free(out, false);
}
