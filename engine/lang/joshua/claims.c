#include "config.h"

#include "lang/joshua/claims.h"

#include "infer/facts.h"

#include <glib/gi18n-lib.h>

enum {
    FEW_FIELDS = 12
};

bool rs_joshua_claim(RsJoshua *self, const char *who, RsBound term, RsClaim *claim)
{
    *claim = (RsClaim){.truth = RS_TRUTH_TRUE};
    for (;;) {
        term = rs_dereference(term);
        if (!rs_is_predication(term.value))
            break;
        RsValue name = rs_dereference(rs_part(term, 0)).value;
        claim->term = term;
        claim->predicate = rs_is_cell(name) ? NULL : rs_predicates_require(self->predicates, name);
        if (!claim->predicate || claim->predicate->kind != RS_PREDICATE_NOT)
            return claim->predicate || rs_is_cell(name);
        RsBound arguments = rs_dereference(rs_part(term, 1));
        if (!rs_is_cons(arguments.value))
            break;
        if (!rs_poll(self->machine))
            return false;
        claim->truth = claim->truth == RS_TRUTH_TRUE ? RS_TRUTH_FALSE : RS_TRUTH_TRUE;
        term = rs_part(arguments, 0);
    }
    claim->term = rs_loose(RS_NONE);
    claim->fact = rs_fact(term.value);
    if (!claim->fact) {
        rs_lisp_type_error(self->machine, _("%s needs a predication, not %s"), who,
                           rs_substitute(self->machine->unifier, term));
        return false;
    }
    claim->predicate = claim->fact->relation->data;
    return true;
}

RsValue rs_joshua_refuse(RsJoshua *self, const RsClaim *claim, const char *format)
{
    g_auto(RsPrinter) printer = {.syntax = RS_SYNTAX_PRIN1, .limit = 200};
    g_autoptr(GString) text = g_string_new(claim->truth == RS_TRUTH_FALSE ? "[not " : "");
    rs_printer_append(&printer, text, claim->fact ? rs_loose(rs_value(claim->fact)) : claim->term);
    g_string_append(text, claim->truth == RS_TRUTH_FALSE ? "]" : "");
    return rs_fail(self->machine, RS_EVAL_ERROR_PROGRAM, format, text->str);
}

/* A statement, with room for its fields. */
typedef struct {
    RsStatement statement;
    RsValue few[FEW_FIELDS + 1];
    void *many;
} Draft;

static void draft_clear(Draft *draft)
{
    g_free(draft->many);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Draft, draft_clear)

static bool draft_fill(RsJoshua *self, const RsClaim *claim, Draft *draft)
{
    if (claim->fact) {
        draft->statement = rs_fact_statement(claim->fact);
        return true;
    }
    RsBound few[FEW_FIELDS + 1];
    RsBound *terms = few;
    RsValue *fields = draft->few;
    uint32_t n = 0;
    RsBound list = rs_dereference(rs_part(claim->term, 1));
    for (RsBound rest = list; rs_is_cons(rest.value) && n < G_MAXUINT16; n++)
        rest = rs_dereference(rs_part(rest, 1));
    if (n > FEW_FIELDS) {
        terms = draft->many = g_malloc((n + 1) * (sizeof *terms + sizeof *fields));
        fields = (RsValue *)(terms + n + 1);
    }
    for (uint32_t i = 0; i < n; i++, list = rs_dereference(rs_part(list, 1)))
        terms[i] = rs_part(list, 0);
    terms[n] = list;
    RsVariables variables;
    RsCopyResult result =
        rs_unified_values(self->machine->unifier, terms, n + 1, fields, &variables);
    if (result != RS_COPY_DONE) {
        rs_joshua_refuse(self, claim,
                         result == RS_COPY_CYCLIC
                             ? _("%s is cyclic, so it cannot be stored")
                             : _("%s has a constrained variable, so it cannot be stored"));
        return false;
    }
    draft->statement = (RsStatement){claim->predicate->relation, fields, n, fields[n], variables};
    return true;
}

RsFact *rs_joshua_find(RsJoshua *self, const RsClaim *claim)
{
    g_auto(Draft) draft = {0};
    if (claim->fact || !claim->predicate || !claim->predicate->relation)
        return claim->fact;
    return draft_fill(self, claim, &draft) ? rs_facts_find(self->engine, &draft.statement) : NULL;
}

RsFact *rs_joshua_enter(RsJoshua *self, const RsStatement *statement, RsTruth truth, bool *is_new)
{
    RsPredicate *predicate = statement->relation->data;
    if (statement->variables.n_variables > 0 && statement->relation->ground_only) {
        g_autoptr(GString) text = g_string_new(NULL);
        rs_fact_print(rs_fact_new(self->engine->heap, statement), RS_SYNTAX_PRIN1, text);
        rs_fail(self->machine, RS_EVAL_ERROR_PROGRAM,
                _("%s holds a variable, but %s was defined with no-variables-in-data-mixin"),
                text->str, rs_text(predicate->name)->text);
        return NULL;
    }
    RsFact *fact = NULL;
    RsAdded added = rs_facts_add(self->engine, statement, truth, false, &fact);
    *is_new = added != RS_ADDED_DUPLICATE;
    return added == RS_ADDED_FAILED ? NULL : fact;
}

RsFact *rs_joshua_enter_claim(RsJoshua *self, const RsClaim *claim, RsTruth truth, bool *is_new)
{
    Draft draft;
    draft.many = NULL;
    RsFact *fact = draft_fill(self, claim, &draft)
                       ? rs_joshua_enter(self, &draft.statement, truth, is_new)
                       : NULL;
    draft_clear(&draft);
    return fact;
}
