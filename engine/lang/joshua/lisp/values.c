/* Multiple values. An expression gives the first, and leaves the list of them all in the machine.
 */
#include "lang/joshua/lisp/compiler.h"

RsValue rs_lisp_values(RsMachine *machine, const RsValue *values, size_t n)
{
    machine->values = n == 1 ? RS_NONE : rs_list(machine->heap, values, n, RS_NIL);
    return n > 0 ? values[0] : RS_NIL;
}

RsValue rs_lisp_all_values(RsMachine *machine, RsValue first)
{
    RsValue values = machine->values;
    machine->values = RS_NONE;
    /* A built-in that runs code, as tell does, may leave that code's values behind. */
    if (values != RS_NONE && rs_first(values) == first)
        return values;
    return rs_cons(machine->heap, first, RS_NIL);
}

static RsValue run_value_list(const RsExpr *self, RsMachine *machine, RsValue *frame)
{
    machine->values = RS_NONE;
    RsValue first = rs_eval(self->operands[0], machine, frame);
    return first != RS_NONE ? rs_lisp_all_values(machine, first) : RS_NONE;
}

static RsExpr *compile_value_list(RsCompiler *compiler, RsValue form)
{
    return rs_compile_unary(compiler, run_value_list, RS_NONE,
                            rs_compile_car(compiler, rs_cdr(form)));
}

static RsValue run_first_value(const RsExpr *self, RsMachine *machine, RsValue *frame)
{
    RsValue first = rs_eval(self->operands[0], machine, frame);
    if (first != RS_NONE)
        machine->values = RS_NONE;
    return first;
}

RsExpr *rs_compile_first_value(RsCompiler *compiler, RsExpr *expr)
{
    if (expr == NULL || expr->kind != RS_EXPR_NODE || expr->run == run_first_value)
        return expr;
    return rs_compile_unary(compiler, run_first_value, RS_NONE, expr);
}

static const RsSpecialForm special_forms[] = {
    {"multiple-value-list", 1, 1, compile_value_list},
};

static const RsMacro macros[] = {
    {"nth-value", "(?index ?form)", "(nth ?index (multiple-value-list ?form))"},
    {"multiple-value-prog1", "(?first . ?body)",
     "(values-list (prog1 (multiple-value-list ?first) . ?body))"},
    {"multiple-value-setq", "(?variables ?form)", "(setf (values . ?variables) ?form)"},
    {"multiple-value-call", "(?function . ?forms)", "(apply ?function (%all-values . ?forms))"},
    {"%all-values", "()", "nil"},
    {"%all-values", "(?form . ?forms)",
     "(append (multiple-value-list ?form) (%all-values . ?forms))"},
    {NULL},
};

void rs_lisp_install_values(RsLisp *lisp)
{
    RS_ADD_SPECIAL_FORMS(lisp, special_forms);
    rs_lisp_add_macros(lisp, macros);
}
