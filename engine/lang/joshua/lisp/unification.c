/* Unification, and questions about logic variables and predications. */
#include "config.h"

#include "lang/joshua/lisp/compiler.h"

#include <glib/gi18n-lib.h>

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
    return rs_loose(rs_is_predication(other) ? as_term(machine, value) : value);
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
                       _("succeed is called outside the conditions of a rule"));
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
    return rs_lisp_resolve(machine, args[0]);
}

RS_BUILTIN(variable_name)
{
    RsValue cell = top_value(args[0]);
    if (!rs_is_cell(cell))
        return rs_lisp_type_error(machine, _("%s needs an unbound logic variable, not %s"),
                                  self->name, cell);
    RsValue name = rs_cell(cell)->name;
    return rs_lisp_join_names(rs_lisp_of(machine), "?", name != RS_NONE ? rs_text(name)->text : "");
}

RS_BUILTIN(is_predication)
{
    return rs_boolean(machine, rs_is_object_of(as_term(machine, args[0]), RS_KIND_PREDICATION));
}

RS_BUILTIN(predication_part)
{
    RsValue predication = rs_lisp_resolve(machine, as_term(machine, args[0]));
    if (!rs_is_predication(predication))
        return rs_lisp_type_error(machine, _("%s needs a predication, not %s"), self->name,
                                  args[0]);
    return rs_parts(predication)[self->variant];
}

RS_BUILTIN(predication_from_list)
{
    return rs_lisp_make_predication(machine, args[0]);
}

static const RsSpecialForm special_forms[] = {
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

void rs_lisp_install_unification(RsLisp *lisp)
{
    RS_ADD_SPECIAL_FORMS(lisp, special_forms);
    rs_lisp_add_macros(lisp, macros);
    RS_ADD_BUILTINS(lisp, builtins);
}
