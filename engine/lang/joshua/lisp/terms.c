/* Quoted and backquoted data, predications, logic variables and unification. */
#include "lang/joshua/lisp/compiler.h"

/* Logic variables */

static RsValue run_new_variable(const RsExpr *self, RsMachine *machine, RsValue *frame)
{
    return rs_cell_new(machine->heap, self->value);
}

static RsValue resolve(RsMachine *machine, RsValue term)
{
    return rs_is_stored_ground(term) ? term : rs_substitute(machine->unifier, rs_loose(term));
}

static RsValue run_variable(const RsExpr *self, RsMachine *machine, RsValue *frame)
{
    return resolve(machine, rs_eval(self->operands[0], machine, frame));
}

static RsExpr *new_variable(RsCompiler *compiler, RsValue name)
{
    return rs_expr_special(compiler->code, compiler->span, run_new_variable, name, NULL, 0);
}

static RsExpr *compile_variable(RsCompiler *compiler, RsValue cell)
{
    RsValue name = rs_cell(cell)->name;
    RsLocal *local = rs_local_find(compiler, RS_SPACE_LOGIC, name != RS_NONE ? name : cell);
    if (local == NULL)
        return new_variable(compiler, name);
    return rs_compile_unary(compiler, run_variable, RS_NONE, rs_local_get(compiler, local));
}

typedef struct {
    RsCompiler *compiler;
    GPtrArray *steps;
} Opening;

static bool bring_into_scope(RsCell *cell, void *data)
{
    RsCompiler *compiler = ((Opening *)data)->compiler;
    if (cell->name != RS_NONE && rs_local_find(compiler, RS_SPACE_LOGIC, cell->name) == NULL) {
        RsLocal *local =
            rs_local_enter(compiler, rs_local_new(compiler, RS_SPACE_LOGIC, cell->name));
        g_ptr_array_add(((Opening *)data)->steps,
                        rs_local_initialize(compiler, local, new_variable(compiler, cell->name)));
    }
    return false;
}

RsExpr *rs_compile_in_logic_scope(RsCompiler *compiler, RsValue form, RsSpecialFunc compile)
{
    const RsLocal *outer = compiler->locals;
    g_autoptr(GPtrArray) steps = g_ptr_array_new();
    rs_find_cell(rs_loose(form), bring_into_scope, &(Opening){compiler, steps});
    g_ptr_array_add(steps, rs_locals_leave(compiler, outer, compile(compiler, form)));
    return rs_expr_sequence(compiler->code, compiler->span, RS_OPERANDS(steps));
}

/* Building data */

/* Marks an operand whose items are spliced in. */
static RsValue run_splice(const RsExpr *self, RsMachine *machine, RsValue *frame)
{
    return rs_eval(self->operands[0], machine, frame);
}

static bool add_items(RsMachine *machine, const RsExpr *operand, RsValue value, RsListBuilder *list)
{
    if (operand->run != run_splice) {
        rs_list_add(list, value);
        return true;
    }
    machine->span = operand->span;
    if (rs_lisp_length(value) < 0)
        return rs_lisp_type_error(machine, ",@", "a list", value);
    for (; rs_is_cons(value); value = rs_cdr(value))
        rs_list_add(list, rs_car(value));
    return rs_check_memory(machine, 0);
}

/* The last operand is the tail. */
static RsValue run_list(const RsExpr *self, RsMachine *machine, RsValue *frame)
{
    RsListBuilder list = {machine->heap, RS_NIL};
    for (uint32_t i = 0; i < self->n_operands; i++) {
        RsValue value = rs_eval(self->operands[i], machine, frame);
        if (value == RS_NONE)
            return RS_NONE;
        if (i + 1 == self->n_operands)
            rs_list_end_with(&list, value);
        else if (!add_items(machine, self->operands[i], value, &list))
            return RS_NONE;
    }
    return list.list;
}

static RsValue make_predication(RsMachine *machine, RsValue statement)
{
    const RsLispHooks *hooks = &rs_lisp_of(machine)->hooks;
    if (!rs_is_cons(statement))
        return rs_lisp_type_error(machine, "a predication", "a predicate and its arguments",
                                  statement);
    RsValue predication =
        rs_predication(machine->heap, resolve(machine, rs_car(statement)), rs_cdr(statement));
    return hooks->complete_predication ? hooks->complete_predication(hooks->data, predication)
                                       : predication;
}

static RsValue run_predication(const RsExpr *self, RsMachine *machine, RsValue *frame)
{
    RsValue statement = run_list(self, machine, frame);
    machine->span = self->span;
    return statement != RS_NONE ? make_predication(machine, statement) : RS_NONE;
}

typedef struct {
    RsCompiler *compiler;
    bool is_quoted; /* a predication with nothing to fill in is left as it is */
} Builder;

static RsExpr *build(Builder *builder, RsValue term, unsigned backquotes);

static bool is_prefixed(RsValue term, const char *head)
{
    return rs_is_cons(term) && rs_lisp_is(rs_car(term), head) && rs_is_cons(rs_cdr(term)) &&
           rs_cdr(rs_cdr(term)) == RS_NIL;
}

static RsExpr *build_item(Builder *builder, RsValue pair, unsigned backquotes)
{
    RsValue item = rs_car(pair);
    if (backquotes == 1 && is_prefixed(item, "unquote-splicing"))
        return rs_compile_unary(builder->compiler, run_splice, RS_NONE,
                                rs_compile_car(builder->compiler, rs_cdr(item)));
    return build(builder, item, backquotes);
}

static RsExpr *build_compound(Builder *builder, RsValue term, unsigned backquotes)
{
    RsCompiler *compiler = builder->compiler;
    bool is_predication = !rs_is_cons(term);
    bool is_constant = !is_predication || builder->is_quoted;
    g_autoptr(GPtrArray) parts = g_ptr_array_new();
    RsValue rest = term;
    do {
        RsExpr *part = build_item(builder, rest, backquotes);
        if (part == NULL ||
            !rs_check_memory(compiler->lisp->machine, parts->len * 2 * sizeof *part))
            return NULL;
        is_constant &= part->kind == RS_EXPR_CONSTANT && part->value == rs_car(rest);
        g_ptr_array_add(parts, part);
        rest = rs_cdr(rest);
    } while (rs_is_cons(rest) && !(backquotes > 0 && is_prefixed(rest, "unquote")));
    RsExpr *tail = build(builder, rest, backquotes);
    if (tail != NULL && is_constant && tail->kind == RS_EXPR_CONSTANT && tail->value == rest)
        return rs_compile_constant(compiler, term);
    g_ptr_array_add(parts, tail);
    return rs_expr_special(compiler->code, rs_spans_of(compiler->spans, term, compiler->span),
                           is_predication ? run_predication : run_list, RS_NONE,
                           RS_OPERANDS(parts));
}

static RsExpr *build(Builder *builder, RsValue term, unsigned backquotes)
{
    RsCompiler *compiler = builder->compiler;
    if (rs_is_cell(term))
        return compile_variable(compiler, term);
    if (!rs_is_cons(term) && !rs_is_object_of(term, RS_KIND_PREDICATION))
        return rs_compile_constant(compiler, term);
    if (backquotes == 1 && is_prefixed(term, "unquote"))
        return rs_compile_car(compiler, rs_cdr(term));
    if (backquotes == 1 && is_prefixed(term, "unquote-splicing"))
        return rs_compile_error(compiler, term, ",@ belongs among the items of a list");
    if (backquotes > 0 && is_prefixed(term, "quasiquote"))
        backquotes++;
    else if (backquotes > 0 &&
             (is_prefixed(term, "unquote") || is_prefixed(term, "unquote-splicing")))
        backquotes--;
    RsExpr *expr = rs_check_nesting(compiler->lisp->machine, compiler->depth++)
                       ? build_compound(builder, term, backquotes)
                       : NULL;
    compiler->depth--;
    return expr;
}

static RsExpr *build_plain(RsCompiler *compiler, RsValue term)
{
    return build(&(Builder){compiler, false}, term, 0);
}

static RsExpr *build_quoted(RsCompiler *compiler, RsValue term)
{
    return build(&(Builder){compiler, true}, term, 0);
}

static RsExpr *build_backquoted(RsCompiler *compiler, RsValue term)
{
    return build(&(Builder){compiler, false}, term, 1);
}

RsExpr *rs_compile_term(RsCompiler *compiler, RsValue form)
{
    return rs_is_cell(form) ? compile_variable(compiler, form)
                            : rs_compile_in_logic_scope(compiler, form, build_plain);
}

static RsExpr *compile_quote(RsCompiler *compiler, RsValue form)
{
    if (rs_is_ground(rs_loose(rs_second(form))))
        return rs_compile_constant(compiler, rs_second(form));
    return rs_compile_in_logic_scope(compiler, rs_second(form), build_quoted);
}

static RsExpr *compile_quasiquote(RsCompiler *compiler, RsValue form)
{
    return rs_compile_in_logic_scope(compiler, rs_second(form), build_backquoted);
}

/* Unification */

static RsValue run_with_unification(const RsExpr *self, RsMachine *machine, RsValue *frame)
{
    RsTrailMark mark = rs_trail_mark(machine->unifier);
    RsValue value = rs_eval(self->operands[0], machine, frame);
    rs_trail_unwind(machine->unifier, mark);
    if (machine->unwind != RS_UNWIND_FAILURE)
        return value;
    rs_machine_resume(machine);
    return RS_NIL;
}

static RsExpr *compile_with_unification(RsCompiler *compiler, RsValue form)
{
    return rs_compile_unary(compiler, run_with_unification, RS_NONE,
                            rs_compile_in_logic_scope(compiler, rs_cdr(form), rs_compile_body));
}

static RsExpr *compile_body_after_variables(RsCompiler *compiler, RsValue arguments)
{
    return rs_compile_body(compiler, rs_cdr(arguments));
}

static RsExpr *compile_with_variables(RsCompiler *compiler, RsValue form)
{
    return rs_compile_in_logic_scope(compiler, rs_cdr(form), compile_body_after_variables);
}

/* A stored fact stands for its predication. */
static RsValue as_term(RsMachine *machine, RsValue value)
{
    const RsLispHooks *hooks = &rs_lisp_of(machine)->hooks;
    RsValue predication = RS_NONE;
    if (rs_is_object_of(value, RS_KIND_OPAQUE) && hooks->as_predication != NULL)
        predication = hooks->as_predication(hooks->data, value);
    return predication != RS_NONE ? predication : value;
}

/* A variable is bound to a stored fact itself, so that the fact can be untold through it. */
static RsBound facing(RsMachine *machine, RsValue value, RsValue other)
{
    return rs_loose(rs_is_object_of(other, RS_KIND_PREDICATION) ? as_term(machine, value) : value);
}

RS_BUILTIN(unify)
{
    if (rs_unify(machine->unifier, facing(machine, args[0], args[1]),
                 facing(machine, args[1], args[0])))
        return machine->true_value;
    return rs_unwind(machine, RS_UNWIND_FAILURE, RS_NONE);
}

RS_BUILTIN(succeed)
{
    RsSucceed hook = machine->succeed;
    if (hook.func == NULL)
        return rs_fail(machine, RS_EVAL_ERROR_PROGRAM,
                       "succeed is called outside the conditions of a rule");
    return hook.func(machine, hook.data) ? RS_NIL : RS_NONE;
}

RS_BUILTIN(variant)
{
    return rs_boolean(machine, rs_variant(as_term(machine, args[0]), as_term(machine, args[1])));
}

static RsValue top_value(RsValue term)
{
    return rs_dereference(rs_loose(term)).value;
}

RS_BUILTIN(different_objects)
{
    RsValue left = top_value(args[0]);
    RsValue right = top_value(args[1]);
    return rs_boolean(machine, !rs_is_cell(left) && !rs_is_cell(right) && left != right);
}

RS_BUILTIN(is_unbound)
{
    return rs_boolean(machine, rs_is_cell(top_value(args[0])));
}

RS_BUILTIN(substituted)
{
    return resolve(machine, args[0]);
}

RS_BUILTIN(variable_name)
{
    RsValue cell = top_value(args[0]);
    if (!rs_is_cell(cell))
        return rs_lisp_type_error(machine, self->name, "an unbound logic variable", cell);
    RsValue name = rs_cell(cell)->name;
    return rs_lisp_join_names(rs_lisp_of(machine), "?", name != RS_NONE ? rs_text(name)->text : "");
}

RS_BUILTIN(is_predication)
{
    return rs_boolean(machine, rs_is_object_of(as_term(machine, args[0]), RS_KIND_PREDICATION));
}

RS_BUILTIN(predication_part)
{
    RsValue predication = resolve(machine, as_term(machine, args[0]));
    if (!rs_is_object_of(predication, RS_KIND_PREDICATION))
        return rs_lisp_type_error(machine, self->name, "a predication", args[0]);
    return rs_parts(predication)[self->variant];
}

RS_BUILTIN(predication_from_list)
{
    return make_predication(machine, args[0]);
}

static const RsSpecialForm special_forms[] = {
    {"quote", 1, 1, compile_quote},
    {"quasiquote", 1, 1, compile_quasiquote},
    {"with-unification", 0, RS_MANY, compile_with_unification},
    {"with-unbound-logic-variables", 1, RS_MANY, compile_with_variables},
};

static const RsMacro macros[] = {
    {"with-statement-destructured", "(?parameters ?predication . ?body)",
     "(destructuring-bind ?parameters (predication-arguments ?predication) . ?body)"},
    {NULL},
};

static const RsBuiltin builtins[] = {
    {"unify", 2, 2, unify},
    {"succeed", 0, 1, succeed},
    {"variant", 2, 2, variant},
    {"different-objects", 2, 2, different_objects},
    {"unbound-logic-variable-p", 1, 1, is_unbound},
    {"copy-object-if-necessary", 1, 1, substituted},
    {"joshua-logic-variable-value", 1, 1, substituted},
    {"logic-variable-name", 1, 1, variable_name},
    {"predicationp", 1, 1, is_predication},
    {"predication-predicate", 1, 1, predication_part, 0},
    {"predication-arguments", 1, 1, predication_part, 1},
    {"make-predication", 1, 1, predication_from_list},
};

void rs_lisp_install_terms(RsLisp *lisp)
{
    RS_ADD_SPECIAL_FORMS(lisp, special_forms);
    rs_lisp_add_macros(lisp, macros);
    RS_ADD_BUILTINS(lisp, builtins);
}
