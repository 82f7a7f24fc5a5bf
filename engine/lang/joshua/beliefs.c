/* Truth values, justifications and contradictions, as a program sees them. */
#include "config.h"

#include "lang/joshua/claims.h"

#include <glib/gi18n-lib.h>

enum {
    CONTRADICTORY = 3,
    MAX_NAMED = 8,
    MAX_EXPLAINED = 1000
};

/* The entry for a predication or fact. NULL if there is none, or when unwinding. */
static RsFact *entry_of(RsMachine *machine, const RsBuiltin *row, RsValue value)
{
    RsClaim claim;
    RsJoshua *self = rs_joshua(machine);
    return rs_joshua_claim(self, row->name, rs_loose(value), &claim) ? rs_joshua_find(self, &claim)
                                                                     : NULL;
}

static RsValue unless_unwinding(const RsMachine *machine, RsValue value)
{
    return machine->unwind ? RS_NONE : value;
}

static RsValue truth_value(RsMachine *machine, const RsBuiltin *row, const RsValue *args, size_t n)
{
    const RsFact *fact = entry_of(machine, row, args[0]);
    return unless_unwinding(machine,
                            rs_fixnum(fact && fact->live ? fact->truth : RS_TRUTH_UNKNOWN));
}

static RsValue current_justification(RsMachine *machine, const RsBuiltin *row, const RsValue *args,
                                     size_t n)
{
    const RsFact *fact = entry_of(machine, row, args[0]);
    const RsClause *clause = fact ? rs_tms_support(fact) : NULL;
    return unless_unwinding(machine, clause ? rs_value(clause) : RS_NIL);
}

typedef enum {
    ALL,
    ASSUMPTIONS,
    PREMISES
} Selection;

static RsValue select_leaves(RsHeap *heap, const GPtrArray *leaves, Selection selection, bool facts)
{
    RsValue list = RS_NIL;
    for (guint i = leaves->len; i-- > 0;) {
        const RsClause *leaf = leaves->pdata[i];
        if (selection == ALL || rs_clause_is_assumption(leaf) == (selection == ASSUMPTIONS))
            list = rs_cons(heap, facts ? rs_value(leaf->literals[0].fact) : rs_value(leaf), list);
    }
    return list;
}

static RsValue support(RsMachine *machine, const RsBuiltin *row, const RsValue *args, size_t n)
{
    const RsFact *fact = entry_of(machine, row, args[0]);
    if (!fact || !rs_tms_support(fact))
        return unless_unwinding(machine, RS_NIL);
    g_autoptr(GPtrArray) leaves = rs_tms_leaves(rs_joshua(machine)->tms, rs_tms_support(fact));
    return select_leaves(machine->heap, leaves, (Selection)row->variant, true);
}

static RsValue destructure(RsMachine *machine, const RsBuiltin *row, const RsValue *args, size_t n)
{
    const RsClause *clause = rs_opaque_of(args[0], &rs_clause_class);
    if (!clause)
        return rs_lisp_type_error(machine, _("%s needs a clause, not %s"), row->name, args[0]);
    const RsFact *supported = clause->supported ? clause->supported : clause->literals[0].fact;
    RsValue values[] = {clause->name, rs_value(supported), RS_NIL, RS_NIL};
    for (uint32_t i = clause->n_literals; i-- > 0;) {
        RsLiteral literal = clause->literals[i];
        RsValue *supporters = &values[literal.truth == RS_TRUTH_FALSE ? 2 : 3];
        if (literal.fact != supported)
            *supporters = rs_cons(machine->heap, rs_value(literal.fact), *supporters);
    }
    return rs_lisp_values(machine, values, G_N_ELEMENTS(values));
}

/* Explanations */

static void append_reason(RsMachine *machine, const RsClause *clause, GString *out)
{
    static const char *const reasons[] = {
        [RS_CLAUSE_PREMISE] = "It is a premise.",
        [RS_CLAUSE_ASSUMPTION] = "It is an assumption.",
        [RS_CLAUSE_IMPLICATION] = "It follows from ",
        [RS_CLAUSE_NOGOOD] = "Otherwise there is a contradiction.",
        [RS_CLAUSE_ONE_OF] = "It follows from a one-of.",
        [RS_CLAUSE_CHOICE] = "It is the assumption of a one-of.",
    };
    g_string_append(out, reasons[clause->kind]);
    if (clause->kind == RS_CLAUSE_IMPLICATION) {
        rs_lisp_print(machine, clause->name, true, out);
        g_string_append(out, clause->supported == clause->literals[0].fact ? "." : ", backwards.");
    }
}

/* A fact that supports several others is explained once. */
static void explain_fact(RsMachine *machine, const RsFact *fact, int indent, int64_t depth,
                         GHashTable *seen, GString *out)
{
    static const char *const truths[] = {"unknown", "true", "false"};
    const RsClause *clause = rs_tms_support(fact);
    g_string_append_printf(out, "%*s", indent, "");
    if (machine->unwind ||
        !rs_lisp_print(machine, rs_joshua_as_predication(rs_joshua(machine), rs_value(fact)), true,
                       out))
        return;
    g_string_append_printf(out, " is %s.\n", truths[fact->live ? fact->truth : RS_TRUTH_UNKNOWN]);
    if (!clause || depth <= 0)
        return;
    g_string_append_printf(out, "%*s", indent + 2, "");
    if (clause->n_literals > 1 && !g_hash_table_add(seen, (RsFact *)fact)) {
        g_string_append(out, "It is explained above.\n");
        return;
    }
    append_reason(machine, clause, out);
    g_string_append_c(out, '\n');
    for (uint32_t i = 0; i < clause->n_literals; i++) {
        if (clause->literals[i].fact != fact)
            explain_fact(machine, clause->literals[i].fact, indent + 4, depth - 1, seen, out);
    }
}

static RsValue explain(RsMachine *machine, const RsBuiltin *row, const RsValue *args, size_t n)
{
    int64_t depth = MAX_EXPLAINED;
    if (n > 1 && args[1] != RS_NIL) {
        if (!rs_is_fixnum(args[1]))
            return rs_lisp_type_error(machine, _("%s needs an integer as its depth, not %s"),
                                      row->name, args[1]);
        depth = MIN(depth, rs_fixnum_value(args[1]));
    }
    const RsFact *fact = entry_of(machine, row, args[0]);
    if (machine->unwind)
        return RS_NONE;
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    g_autoptr(GString) text = g_string_new(NULL);
    if (fact) {
        explain_fact(machine, fact, 0, depth, seen, text);
    } else {
        rs_lisp_print(machine, args[0], true, text);
        g_string_append(text, " is not stored.\n");
    }
    if (machine->unwind)
        return RS_NONE;
    rs_lisp_fresh_line(machine);
    rs_lisp_write(machine, text->str);
    return rs_lisp_values(machine, NULL, 0);
}

/* Contradictions */

static char *contradiction_message(RsValue clauses, bool hard)
{
    static const char *const formats[2][2] = {
        {N_("contradiction among the assumptions %s"),
         N_("contradiction among the assumptions %s and more")},
        {N_("hard contradiction among the premises %s"),
         N_("hard contradiction among the premises %s and more")},
    };
    g_autoptr(GString) facts = g_string_new(NULL);
    for (int i = 0; clauses != RS_NIL && i < MAX_NAMED; i++, clauses = rs_cdr(clauses)) {
        RsLiteral told = ((const RsClause *)rs_object(rs_car(clauses)))->literals[0];
        g_string_append(facts, i == 0 ? "" : ", ");
        g_string_append(facts, told.truth == RS_TRUTH_FALSE ? "[not " : "");
        rs_fact_print(told.fact, RS_SYNTAX_PRIN1, facts);
        g_string_append(facts, told.truth == RS_TRUTH_FALSE ? "]" : "");
    }
    return g_strdup_printf(_(formats[hard][clauses != RS_NIL]), facts->str);
}

RsValue rs_joshua_contradiction(void *joshua, const RsClause *violated, const GPtrArray *leaves)
{
    RsJoshua *self = joshua;
    RsHeap *heap = self->engine->heap;
    RsValue assumptions = select_leaves(heap, leaves, ASSUMPTIONS, false);
    RsValue premises = select_leaves(heap, leaves, PREMISES, false);
    bool hard = assumptions == RS_NIL;
    RsValue slots[] = {
        rs_symbol(heap, ":NON-PREMISES", -1),  assumptions,
        rs_symbol(heap, ":PREMISES", -1),      premises,
        rs_symbol(heap, ":SUPPORT", -1),       select_leaves(heap, leaves, ALL, false),
        rs_symbol(heap, ":JUSTIFICATION", -1), rs_value(violated),
    };
    g_autofree char *message = contradiction_message(hard ? premises : assumptions, hard);
    RsValue arguments = rs_lisp_signal_error(
        self->machine, hard ? "tms-hard-contradiction" : "tms-contradiction",
        rs_list(heap, slots, G_N_ELEMENTS(slots), RS_NIL), message, ":unjustify-subset");
    return rs_is_cons(arguments) ? rs_car(arguments) : arguments;
}

static RsValue condition_slot(RsMachine *machine, const RsBuiltin *row, const RsValue *args,
                              size_t n)
{
    return rs_lisp_condition_slot(machine, args[0], row->data);
}

static const RsBuiltin builtins[] = {
    {"predication-truth-value", 1, 1, truth_value},
    {"current-justification", 1, 1, current_justification},
    {"destructure-justification", 1, 1, destructure},
    {"support", 1, 1, support, ALL},
    {"assumption-support", 1, 1, support, ASSUMPTIONS},
    {"premise-support", 1, 1, support, PREMISES},
    {"explain", 1, 2, explain},
    {"tms-contradiction-non-premises", 1, 1, condition_slot, 0, ":non-premises"},
    {"tms-contradiction-premises", 1, 1, condition_slot, 0, ":premises"},
    {"tms-contradiction-support", 1, 1, condition_slot, 0, ":support"},
    {"tms-contradiction-justification", 1, 1, condition_slot, 0, ":justification"},
};

static const struct {
    const char *name;
    int value;
} truth_values[] = {
    {"+unknown+", RS_TRUTH_UNKNOWN},    {"*unknown*", RS_TRUTH_UNKNOWN},
    {"+true+", RS_TRUTH_TRUE},          {"*true*", RS_TRUTH_TRUE},
    {"+false+", RS_TRUTH_FALSE},        {"*false*", RS_TRUTH_FALSE},
    {"+contradictory+", CONTRADICTORY}, {"*contradictory*", CONTRADICTORY},
};

void rs_joshua_add_beliefs(RsJoshua *self)
{
    rs_lisp_add_builtins(self->lisp, builtins, G_N_ELEMENTS(builtins));
    for (size_t i = 0; i < G_N_ELEMENTS(truth_values); i++)
        rs_lisp_add_constant(self->lisp, truth_values[i].name, rs_fixnum(truth_values[i].value));
    rs_lisp_add_condition(self->lisp, "tms-contradiction", "error");
    rs_lisp_add_condition(self->lisp, "tms-hard-contradiction", "tms-contradiction");
}
