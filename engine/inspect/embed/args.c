#include "inspect/embed/args.h"

RsValue rs_args_call(RsArgs args, RsArgsFunc function, void *data)
{
    args.result = args.machine->false_value;
    function(&args, data);
    g_slist_free_full(args.texts, g_free);
    return args.machine->unwind == RS_UNWIND_NONE ? args.result : RS_NONE;
}

static RsValue value_at(const RsArgs *args, size_t index)
{
    return index < args->count ? rs_dereference(rs_loose(args->values[index])).value : RS_NONE;
}

size_t rs_args_count(const RsArgs *args)
{
    return args->count;
}

RsArgType rs_args_type(const RsArgs *args, size_t index)
{
    static const RsArgType types[RS_KIND_OPAQUE + 1] = {
        [RS_KIND_INTEGER] = RS_ARG_INTEGER, [RS_KIND_FLOAT] = RS_ARG_REAL,
        [RS_KIND_RATIO] = RS_ARG_REAL,      [RS_KIND_SYMBOL] = RS_ARG_SYMBOL,
        [RS_KIND_STRING] = RS_ARG_STRING,
    };
    return types[rs_kind(value_at(args, index))];
}

int64_t rs_args_integer(const RsArgs *args, size_t index)
{
    return rs_args_type(args, index) == RS_ARG_INTEGER ? rs_integer_value(value_at(args, index))
                                                       : 0;
}

double rs_args_real(const RsArgs *args, size_t index)
{
    RsArgType type = rs_args_type(args, index);
    return type == RS_ARG_INTEGER || type == RS_ARG_REAL ? rs_number_value(value_at(args, index))
                                                         : 0;
}

const char *rs_args_text(RsArgs *args, size_t index)
{
    if (index >= args->count)
        return "";
    args->texts = g_slist_prepend(args->texts,
                                  rs_to_text(value_at(args, index), args->names, args->syntax, 0));
    return args->texts->data;
}

void rs_args_return_boolean(RsArgs *args, bool truth)
{
    args->result = rs_boolean(args->machine, truth);
}

void rs_args_return_integer(RsArgs *args, int64_t integer)
{
    args->result = rs_integer(args->machine->heap, integer);
}

void rs_args_return_real(RsArgs *args, double real)
{
    args->result = rs_float(args->machine->heap, real);
}

void rs_args_return_string(RsArgs *args, const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    args->result = rs_string(args->machine->heap, valid, -1);
}

void rs_args_return_symbol(RsArgs *args, const char *name)
{
    g_autofree char *valid = g_utf8_make_valid(name, -1);
    args->result = rs_symbol(args->machine->heap, valid, -1);
}

void rs_args_fail(RsArgs *args, const char *message)
{
    if (args->machine->unwind == RS_UNWIND_NONE)
        rs_fail(args->machine, RS_EVAL_ERROR_PROGRAM, "%s", message);
}
