/* Joshua as a session sees it. */
#include "config.h"

#include "lang/joshua/joshua.h"

#include "infer/agenda.h"

#include <glib/gi18n-lib.h>

typedef struct {
    RsValue form;
    RsSpans *spans;
} Syntax;

static const char *const objects =
    N_("%s is not supported: Joshua's object system is not part of this implementation");
static const char *const models =
    N_("%s is not supported: user-defined models and methods are not part of this implementation");

static const char *const object_names[] = {"define-object-type", "make-object", "value-of",
                                           "object-type-of",     "follow-path", "kill"};
static const char *const model_names[] = {"define-predicate-model", "define-predicate-method",
                                          "define-predication-model", "defquestion"};

bool rs_joshua_reject(RsMachine *machine, RsSpan span, const char *format, RsValue form)
{
    g_autofree char *text = rs_to_text(form, RS_NONE, RS_SYNTAX_PRIN1, 100);
    rs_fail_at(machine, span, RS_EVAL_ERROR_SYNTAX, format, text);
    return false;
}

static bool is_predicate(void *data, RsValue name)
{
    return rs_predicates_find(((RsJoshua *)data)->predicates, name) != NULL;
}

static void *create(RsEngine *engine, RsSources *sources, const RsLanguageOptions *options)
{
    RsJoshua *self = g_new0(RsJoshua, 1);
    self->engine = engine;
    self->machine = engine->machine;
    self->sources = sources;
    self->predicates = rs_predicates_new(engine);
    self->tms = rs_tms_new(self->predicates, rs_joshua_contradiction, self);
    self->rules = g_hash_table_new(NULL, NULL);
    self->rule_names = g_hash_table_new(NULL, NULL);
    self->kept_spans = g_hash_table_new_full(NULL, NULL, (GDestroyNotify)rs_spans_free, NULL);
    self->lisp =
        rs_lisp_new(engine->machine, &(RsLispHooks){self, rs_joshua_complete,
                                                    rs_joshua_as_predication, is_predicate});
    rs_agenda_set_strategy(engine->agenda, RS_STRATEGY_BREADTH);
    engine->agenda->evaluates_salience = true;

    rs_joshua_add_predicates(self);
    rs_joshua_add_tell(self);
    rs_joshua_add_untell(self);
    rs_joshua_add_rules(self);
    rs_joshua_add_queries(self);
    rs_joshua_add_beliefs(self);
    for (size_t i = 0; i < G_N_ELEMENTS(object_names); i++)
        rs_lisp_add_unsupported(self->lisp, object_names[i], objects);
    for (size_t i = 0; i < G_N_ELEMENTS(model_names); i++)
        rs_lisp_add_unsupported(self->lisp, model_names[i], models);
    return self;
}

static void destroy(void *data)
{
    RsJoshua *self = data;
    rs_lisp_free(self->lisp);
    g_hash_table_unref(self->kept_spans);
    g_hash_table_unref(self->rules);
    g_hash_table_unref(self->rule_names);
    rs_tms_free(self->tms);
    rs_predicates_free(self->predicates);
    g_free(self);
}

static bool defines_rule_or_predicate(RsValue form)
{
    return rs_lisp_is_call(form, "defrule") || rs_lisp_is_call(form, "define-predicate");
}

static RsReadResult read_form(void *data, RsReadCursor *cursor, RsForm *form)
{
    RsJoshua *self = data;
    for (; self->n_foreseen < rs_sources_count(self->sources); self->n_foreseen++)
        rs_lisp_foresee(self->lisp, rs_sources_get(self->sources, self->n_foreseen + 1)->text);
    Syntax syntax = {.spans = rs_spans_new(self->engine->heap)};
    RsReadResult result =
        rs_lisp_read(self->machine, cursor, syntax.spans, &syntax.form, &form->span);
    if (result != RS_READ_FORM) {
        rs_spans_free(syntax.spans);
        return result;
    }
    form->syntax = g_memdup2(&syntax, sizeof syntax);
    form->is_definition =
        defines_rule_or_predicate(syntax.form) || rs_lisp_is_definition(syntax.form);
    return result;
}

static RsValue evaluate(void *data, const RsForm *form)
{
    RsJoshua *self = data;
    const Syntax *syntax = form->syntax;
    const RsFiring *outside = self->outside;
    self->outside = self->engine->firing;
    RsValue value = rs_lisp_evaluate(self->lisp, syntax->form, syntax->spans, form->span);
    self->outside = outside;
    return value;
}

static void release(void *data, RsForm *form)
{
    RsJoshua *self = data;
    g_autofree Syntax *syntax = g_steal_pointer(&form->syntax);
    if (!g_hash_table_contains(self->kept_spans, syntax->spans))
        rs_spans_free(syntax->spans);
}

/* The commonest slip: a misspelt predicate, or a missing argument, in a plain tell or ask. */
static bool check_predication(RsJoshua *self, const Syntax *syntax)
{
    RsValue form = syntax->form;
    if (self->unseen_definitions ||
        !(rs_lisp_is_call(form, "tell") || rs_lisp_is_call(form, "ask")) ||
        !rs_is_cons(rs_cdr(form)) || !rs_is_predication(rs_car(rs_cdr(form))))
        return true;
    RsValue predication = rs_car(rs_cdr(form));
    RsSpan span = rs_spans_of(syntax->spans, predication, self->machine->span);
    return rs_lisp_evaluate(self->lisp, predication, syntax->spans, span) != RS_NONE;
}

static bool check_form(RsJoshua *self, const RsForm *form)
{
    const Syntax *syntax = form->syntax;
    bool unseen = self->unseen_definitions;
    if (defines_rule_or_predicate(syntax->form) && !unseen) {
        bool defined = evaluate(self, form) != RS_NONE;
        self->unseen_definitions = unseen;
        return defined;
    }
    return rs_lisp_check(self->lisp, syntax->form, syntax->spans, form->span) &&
           check_predication(self, syntax);
}

static void check(void *data, const RsSource *source, GArray *diagnostics)
{
    RsJoshua *self = data;
    RsReadCursor cursor = {source};
    RsForm form;
    self->checking = true;
    for (RsReadResult result; (result = read_form(self, &cursor, &form)) != RS_READ_END;) {
        if (result == RS_READ_ERROR || !check_form(self, &form))
            rs_diagnostics_take(diagnostics, self->machine);
        if (result == RS_READ_FORM)
            release(self, &form);
    }
    if (source->number == rs_sources_count(self->sources) && diagnostics->len == 0)
        rs_lisp_check_calls(self->lisp, diagnostics);
}

static RsValue parse_term(void *data, const RsSource *source, RsVariables *variables)
{
    RsJoshua *self = data;
    RsValue form = rs_lisp_read_only(self->machine, source, NULL);
    if (form == RS_NONE)
        return RS_NONE;
    if (!rs_is_predication(form))
        return rs_lisp_type_error(
            self->machine, _("a fact needs square brackets, as in [p 1], not %s"), NULL, form);
    RsValue stored = RS_NONE;
    RsBound term = rs_loose(form);
    rs_unified_values(self->machine->unifier, &term, 1, &stored, variables);
    return stored;
}

static void print(void *data, RsValue value, GString *out)
{
    rs_print(out, value, RS_SYNTAX_PRIN1);
}

static void define(void *data, const RsBuiltin *builtin)
{
    rs_lisp_add_builtins(((RsJoshua *)data)->lisp, builtin, 1);
}

const RsLanguage rs_joshua_language = {
    .name = "joshua",
    .create = create,
    .destroy = destroy,
    .read = read_form,
    .evaluate = evaluate,
    .release = release,
    .check = check,
    .parse_term = parse_term,
    .print = print,
    .define = define,
};
