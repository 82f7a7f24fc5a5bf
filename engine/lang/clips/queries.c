/* Fact-set queries: do-for-all-facts and its kin. */
#include "config.h"

#include "lang/clips/control.h"

#include <glib/gi18n-lib.h>

typedef enum {
    FIRST_ONLY = 1 << 0,
    HAS_ACTIONS = 1 << 1,
    COLLECTS = 1 << 2, /* it gathers the sets, to give them or to act on them afterwards */
} QueryFlags;

/* The operands are the test, the actions, and then the members' template names. */
enum {
    TEST,
    ACTIONS,
    NAMES,
};

/* The frame has a slot for each member, then one for the result. */
typedef struct {
    QueryFlags flags;
    uint32_t n_members;
    uint32_t ends[]; /* the operand after each member's last template name */
} Query;

typedef struct {
    const RsExpr *expr;
    const Query *query;
    RsMachine *machine;
    RsValue *frame;
    RsValue *members;
    GPtrArray *relations; /* each member's, and after them NULL */
    GArray *found;
} Search;

static bool accept(const Search *search)
{
    const RsExpr *expr = search->expr;
    const Query *query = search->query;
    RsMachine *machine = search->machine;
    RsValue *result = search->members + query->n_members;
    RsValue verdict = rs_eval(expr->operands[TEST], machine, search->frame);
    if (verdict == RS_NONE || verdict == machine->false_value)
        return verdict != RS_NONE && rs_poll(machine);

    if (query->flags & COLLECTS) {
        g_array_append_vals(search->found, search->members, query->n_members);
        if (!rs_check_memory(machine, 3 * sizeof(RsValue) * search->found->len) ||
            !rs_poll(machine))
            return false;
    } else if (!rs_clips_take_turn(expr, expr->operands[ACTIONS], machine, search->frame, result)) {
        return false;
    }
    return !(query->flags & FIRST_ONLY);
}

static bool are_live(const RsValue *members, uint32_t n)
{
    for (uint32_t i = 0; i < n; i++) {
        if (!rs_fact(members[i])->live)
            return false;
    }
    return true;
}

static bool choose_member(const Search *search, uint32_t member, guint first);

/* The actions may retract any fact, so the way on from one that has gone is found by number. */
static bool visit_facts(const Search *search, uint32_t member, const RsRelation *relation,
                        guint next, RsValue *before)
{
    bool is_6_30 = rs_clips(search->machine)->is_6_30;
    for (RsFact *fact = relation->facts.first; fact != NULL;) {
        bool was_last = fact->siblings.next == NULL;
        search->members[member] = rs_value(fact);
        *before = rs_value(fact->siblings.previous);
        if (!choose_member(search, member + 1, next))
            return false;
        if (fact->live) {
            fact = fact->siblings.next;
        } else if (was_last) {
            break;
        } else {
            uint64_t number = fact->number;
            fact = rs_fact(*before);
            if (fact == NULL || !fact->live)
                fact = relation->facts.first;
            while (fact != NULL && fact->number <= number)
                fact = fact->siblings.next;
        }
        if (!is_6_30 && !are_live(search->members, member))
            break;
    }
    return true;
}

/* The member's relations begin at `first`. False to end the search. */
static bool choose_member(const Search *search, uint32_t member, guint first)
{
    const Query *query = search->query;
    if (member == query->n_members)
        return accept(search);
    RsValue *before = rs_check_depth(search->machine) ? rs_push(search->machine, 1) : NULL;
    if (before == NULL)
        return false;
    guint end = first;
    while (g_ptr_array_index(search->relations, end) != NULL)
        end++;
    bool goes_on = true;
    for (guint i = first; goes_on && i < end; i++)
        goes_on =
            visit_facts(search, member, g_ptr_array_index(search->relations, i), end + 1, before);
    search->machine->top = before;
    return goes_on;
}

/* The operand gives a template's name, or a multifield of them. */
static bool add_relations(const Search *search, const RsExpr *operand)
{
    RsValue value = rs_eval(operand, search->machine, search->frame);
    bool are_several = rs_is_object_of(value, RS_KIND_VECTOR);
    for (uint32_t i = 0; value != RS_NONE && i < (are_several ? rs_vector(value)->length : 1);
         i++) {
        RsValue name = are_several ? rs_vector(value)->items[i] : value;
        const RsClipsTemplate *template = operand->kind == RS_EXPR_CONSTANT ? operand->data : NULL;
        if (template == NULL && rs_is_object_of(name, RS_KIND_SYMBOL))
            template = rs_clips_find(rs_clips(search->machine), RS_CLIPS_DEFTEMPLATE, name);
        if (template == NULL) {
            g_autofree char *text = rs_to_text(name, RS_NONE, RS_SYNTAX_CLIPS, 80);
            return rs_fail_at(search->machine, operand->span, RS_EVAL_ERROR_UNDEFINED,
                              _("unable to find deftemplate %s"), text);
        }
        g_ptr_array_add(search->relations, template->relation);
    }
    return value != RS_NONE;
}

static bool find_relations(const Search *search)
{
    for (uint32_t member = 0, i = NAMES; member < search->query->n_members; member++) {
        for (; i < search->query->ends[member]; i++) {
            if (!add_relations(search, search->expr->operands[i]))
                return false;
        }
        g_ptr_array_add(search->relations, NULL);
    }
    return true;
}

static void act_on_sets(const Search *search, const RsVector *sets)
{
    uint32_t n = search->query->n_members;
    RsMachine *machine = search->machine;
    RsHeapScope outer = rs_heap_enter(machine->heap);
    for (uint32_t i = 0; i < sets->length; i += n) {
        if (!rs_clips(machine)->is_6_30 && !are_live(sets->items + i, n))
            continue;
        for (uint32_t k = 0; k < n; k++)
            search->members[k] = sets->items[i + k];
        if (!rs_clips_take_turn(search->expr, search->expr->operands[ACTIONS], machine,
                                search->frame, search->members + n))
            break;
    }
    rs_heap_leave(machine->heap, outer);
}

static RsValue run_query(const RsExpr *self, RsMachine *machine, RsValue *frame)
{
    const Query *query = self->data;
    g_autoptr(GPtrArray) relations = g_ptr_array_new();
    g_autoptr(GArray) found =
        query->flags & COLLECTS ? g_array_new(FALSE, FALSE, sizeof(RsValue)) : NULL;
    Search search = {self, query, machine, frame, frame + self->slot, relations, found};
    RsValue *result = search.members + query->n_members;
    if (!find_relations(&search))
        return RS_NONE;

    *result = machine->false_value;
    machine->span = self->span;
    RsHeapScope outer = rs_heap_enter(machine->heap);
    choose_member(&search, 0, 0);
    rs_heap_leave(machine->heap, outer);
    if (found != NULL && machine->unwind == RS_UNWIND_NONE) {
        RsValue sets = rs_vector_new(machine->heap, (const RsValue *)found->data, found->len);
        if (!(query->flags & HAS_ACTIONS))
            return sets;
        act_on_sets(&search, rs_vector(sets));
    }
    return rs_clips_end_loop(machine, *result);
}

static bool add_template_names(RsClipsScope *scope, const RsClipsForm *member, GPtrArray *operands)
{
    if (member->n < 2 || member->items->token.kind != RS_CLIPS_VARIABLE)
        return rs_clips_reject(scope->clips, member, _("expected (?variable TEMPLATE ...)"));
    for (uint32_t i = 1; i < member->n; i++) {
        const RsClipsForm *name = &member->items[i];
        RsExpr *operand = rs_clips_compile(scope, name);
        if (operand == NULL)
            return false;
        if (rs_clips_is_constant(name, RS_KIND_SYMBOL)) {
            operand->data = rs_clips_use(
                scope->owner, rs_clips_find(scope->clips, RS_CLIPS_DEFTEMPLATE, name->token.value));
            if (operand->data == NULL)
                return rs_clips_reject(scope->clips, name, _("unable to find deftemplate %s"),
                                       rs_clips_text(name->token.value));
        }
        g_ptr_array_add(operands, operand);
    }
    return true;
}

static RsExpr *compile_query(RsClipsScope *scope, const RsClipsForm *form, int flags)
{
    const RsClipsForm *members = &form->items[1];
    if (members->n == 0)
        return rs_clips_reject(scope->clips, members, _("expected ((?variable TEMPLATE) ...)"));
    Query *query = rs_code_alloc(scope->code, sizeof *query + members->n * sizeof *query->ends);
    query->flags = flags;
    query->n_members = members->n;

    g_autoptr(GPtrArray) operands = g_ptr_array_new();
    g_ptr_array_set_size(operands, NAMES);
    for (uint32_t i = 0; i < members->n; i++) {
        if (!add_template_names(scope, &members->items[i], operands))
            return NULL;
        query->ends[i] = operands->len;
    }

    guint n_outer = scope->locals->len;
    uint32_t slot = scope->n_slots;
    for (uint32_t i = 0; i < members->n; i++)
        rs_clips_declare_counter(scope, members->items[i].items->token.value);
    rs_clips_declare_counter(scope, RS_NONE);
    if ((operands->pdata[TEST] = rs_clips_compile(scope, &form->items[2])) == NULL)
        return NULL;
    operands->pdata[ACTIONS] =
        flags & HAS_ACTIONS
            ? rs_clips_compile_loop_body(scope, form, 3)
            : rs_expr_constant(scope->code, form->token.span, scope->clips->machine->true_value);
    g_array_set_size(scope->locals, n_outer);

    RsExpr *expr = rs_expr_special(scope->code, form->token.span, run_query, RS_NONE,
                                   rs_clips_exprs(operands), operands->len);
    if (expr != NULL) {
        expr->slot = slot;
        expr->data = query;
    }
    return expr;
}

const RsClipsSpecialForm rs_clips_query_forms[] = {
    {"any-factp", 2, 2, compile_query, FIRST_ONLY},
    {"find-fact", 2, 2, compile_query, FIRST_ONLY | COLLECTS},
    {"find-all-facts", 2, 2, compile_query, COLLECTS},
    {"do-for-fact", 2, RS_MANY, compile_query, FIRST_ONLY | HAS_ACTIONS},
    {"do-for-all-facts", 2, RS_MANY, compile_query, HAS_ACTIONS},
    {"delayed-do-for-all-facts", 2, RS_MANY, compile_query, HAS_ACTIONS | COLLECTS},
    {NULL},
};
