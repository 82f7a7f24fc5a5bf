/* Loads rules, adds a C function, tells facts and reads the results.
 *
 *     cc embed.c $(pkg-config --cflags --libs retescope) */
#include <retescope/retescope.h>
#include <stdio.h>

static const char rules[] = "(define-predicate reading (room fahrenheit))"
                            "(define-predicate too-warm (room celsius))"
                            "(defrule warm (:forward)"
                            "  if [and [reading ?room ?f] (> (to-celsius ?f) 25)]"
                            "  then `[too-warm ?room ,(to-celsius ?f)])";

static void to_celsius(RsArgs *args, void *data)
{
    (void)data;
    rs_args_return_real(args, (rs_args_real(args, 0) - 32) * 5 / 9);
}

static void print_room(RsArgs *args, void *stream)
{
    fprintf(stream, "%s is at %.0f degrees\n", rs_args_text(args, 0), rs_args_real(args, 1));
}

int main(void)
{
    RsRuntime *runtime = rs_runtime_new("joshua");
    bool done = rs_runtime_define(runtime, "to-celsius", 1, 1, to_celsius, NULL) &&
                rs_runtime_evaluate(runtime, rules) &&
                rs_runtime_tell(runtime, "[reading \"cellar\" 50]") &&
                rs_runtime_tell(runtime, "[reading \"attic\" 86]") &&
                rs_runtime_query(runtime, "[too-warm ?room ?celsius]", print_room, stdout);
    if (!done)
        fprintf(stderr, "%s\n", rs_runtime_error(runtime));
    rs_runtime_free(runtime);
    return done ? 0 : 1;
}
