#include "config.h"

#include "infer/logic/predicate.h"

#include "infer/logic/index.h"

#include <glib/gi18n-lib.h>

static const struct {
    const char *name;
    RsPredicateKind kind;
    int min_args;
    int max_args;
} connectives[] = {
    {"AND", RS_PREDICATE_AND, 0, RS_MANY},     {"ATOMIC-AND", RS_PREDICATE_ATOMIC_AND, 0, RS_MANY},
    {"OR", RS_PREDICATE_OR, 0, RS_MANY},       {"NOT", RS_PREDICATE_NOT, 1, 1},
    {"PROVABLE", RS_PREDICATE_PROVABLE, 1, 1}, {"KNOWN", RS_PREDICATE_KNOWN, 1, 1},
    {"UNIFY", RS_PREDICATE_UNIFY, 2, 2},       {"FREEZE", RS_PREDICATE_FREEZE, 2, 2},
    {"DIF", RS_PREDICATE_DIF, 2, 2},           {"IN", RS_PREDICATE_IN, 3, 3},
    {"SUM", RS_PREDICATE_SUM, 1, RS_MANY},
};

static void free_predicate(void *data)
{
    RsPredicate *predicate = data;
    if (predicate->relation)
        predicate->relation->data = NULL;
    rs_indexes_drop(predicate);
    g_free(predicate);
}

static RsPredicate *add(RsPredicates *predicates, RsValue name)
{
    RsPredicate *predicate = g_new0(RsPredicate, 1);
    predicate->name = rs_heap_pin(predicates->engine->heap, name);
    predicate->defaults = RS_NIL;
    g_hash_table_insert(predicates->by_name, rs_object(name), predicate);
    predicates->recent = predicate;
    return predicate;
}

static void mark(RsHeap *heap, void *data)
{
    const RsPredicates *predicates = data;
    GHashTableIter iter;
    void *value = NULL;
    g_hash_table_iter_init(&iter, predicates->by_name);
    while (g_hash_table_iter_next(&iter, NULL, &value)) {
        const RsPredicate *predicate = value;
        rs_heap_mark(heap, predicate->defaults);
        rs_indexes_mark(predicate, heap);
    }
}

static RsPredicate *add_maintained(RsPredicates *predicates, const char *name, int min, int max)
{
    RsPredicate *predicate =
        rs_predicates_define(predicates, rs_symbol(predicates->engine->heap, name, -1));
    predicate->maintained = true;
    predicate->min_args = min;
    predicate->max_args = max;
    return predicate;
}

RsPredicates *rs_predicates_new(RsEngine *engine)
{
    RsPredicates *predicates = g_new0(RsPredicates, 1);
    predicates->engine = engine;
    predicates->by_name = g_hash_table_new_full(NULL, NULL, NULL, free_predicate);
    predicates->support = rs_heap_pin(engine->heap, rs_symbol(engine->heap, ":SUPPORT", -1));
    for (size_t i = 0; i < G_N_ELEMENTS(connectives); i++) {
        RsPredicate *predicate = add(predicates, rs_symbol(engine->heap, connectives[i].name, -1));
        predicate->kind = connectives[i].kind;
        predicate->min_args = connectives[i].min_args;
        predicate->max_args = connectives[i].max_args;
    }
    predicates->contradiction = add_maintained(predicates, "LTMS:CONTRADICTION", 0, 0);
    predicates->one_of = add_maintained(predicates, "LTMS:ONE-OF", 1, RS_MANY);
    rs_heap_add_roots(engine->heap, mark, predicates);
    rs_engine_listen(engine, &rs_index_listener, NULL);
    return predicates;
}

void rs_predicates_free(RsPredicates *predicates)
{
    rs_engine_unlisten(predicates->engine, &rs_index_listener, NULL);
    rs_heap_remove_roots(predicates->engine->heap, mark, predicates);
    g_hash_table_unref(predicates->by_name);
    g_free(predicates);
}

RsPredicate *rs_predicates_require(RsPredicates *predicates, RsValue name)
{
    RsPredicate *predicate = rs_predicates_find(predicates, name);
    if (G_LIKELY(predicate))
        return predicate;
    g_autofree char *text = rs_to_text(name, RS_NONE, RS_SYNTAX_PRIN1, 100);
    if (rs_is_object_of(name, RS_KIND_SYMBOL))
        rs_fail(predicates->engine->machine, RS_EVAL_ERROR_UNDEFINED,
                _("%s is not a predicate: define it first with define-predicate"), text);
    else
        rs_fail(predicates->engine->machine, RS_EVAL_ERROR_TYPE,
                _("a predication must begin with a predicate's name, not %s"), text);
    return NULL;
}

RsPredicate *rs_predicates_define(RsPredicates *predicates, RsValue name)
{
    RsPredicate *predicate = rs_predicates_find(predicates, name);
    if (!predicate)
        predicate = add(predicates, name);
    if (predicate == predicates->contradiction || predicate == predicates->one_of ||
        (predicate->kind != RS_PREDICATE_STORED && predicate->kind < RS_PREDICATE_FREEZE))
        return NULL;
    if (!predicate->relation) {
        predicate->kind = RS_PREDICATE_STORED;
        predicate->relation =
            rs_engine_add_relation(predicates->engine, name, RS_SHAPE_PREDICATION, RS_NONE);
        predicate->relation->data = predicate;
    }
    return predicate;
}

static bool precedes(const RsRule *older, const RsRule *newer)
{
    return !newer->immediate && (older->immediate || older->salience > newer->salience);
}

void rs_backward_rule_link(RsBackwardRule *rule)
{
    RsBackwardRule **link = &rule->predicate->rules;
    while (*link && precedes((*link)->rule, rule->rule))
        link = &(*link)->next;
    rule->next = *link;
    *link = rule;
}

/* Its `next` stays, for a query that is trying it. */
void rs_backward_rule_unlink(RsBackwardRule *rule)
{
    RsBackwardRule **link = &rule->predicate->rules;
    while (*link != rule)
        link = &(*link)->next;
    *link = rule->next;
}
