/* retescope-cli why: the derivation of each fact that fits a pattern. */
#include "explain.h"
#include "print.h"

#include <glib/gi18n.h>

enum {
    MAX_INDENT = 24, /* deeper entries are indented no further, and show their depth as a number */
    MAX_PRINTED = 200, /* entries in the text; the JSON has them all */
};

static const char *const belief_names[] = {
    [RS_BELIEF_TRUE] = "true", [RS_BELIEF_FALSE] = "false", [RS_BELIEF_UNKNOWN] = "unknown"};

typedef struct {
    RsStep fact;
    RsStep step;
    const RsWhyInfo *fate; /* the same fact at the end of the run, while it is being visited */
    uint32_t depth;
    JsonArray *list; /* that names it, or NULL */
} Question;

/* `repeat` if the entry has come before, and so will not be followed by its supports. Returns the
 * list that is to name those. */
typedef JsonArray *(*Visitor)(RsSession *session, const RsWhyInfo *why, const Question *question,
                              bool repeat, void *data);

/* Depth first, with a stack of its own: a derivation can be as deep as the run is long. False if
 * it stopped after `most` entries. */
static bool walk(RsSession *session, const GArray *facts, RsStep step, JsonArray *list,
                 Visitor visit, void *data, guint most)
{
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    g_autoptr(GArray) stack = g_array_new(FALSE, FALSE, sizeof(Question));
    for (guint i = facts->len; i-- > 0;)
        g_array_append_val(stack,
                           ((Question){g_array_index(facts, RsStep, i), step, .list = list}));
    for (guint n = 0; stack->len > 0 && n < most; n++) {
        Question question = g_array_index(stack, Question, stack->len - 1);
        g_array_set_size(stack, stack->len - 1);
        g_autoptr(RsWhyInfo) why = rs_session_why(session, question.fact, question.step);
        g_autoptr(RsWhyInfo) fate = rs_session_why(session, question.fact, step);
        question.fate = fate;
        bool repeat = !g_hash_table_add(seen, GUINT_TO_POINTER(why->step));
        JsonArray *supports = visit(session, why, &question, repeat, data);
        for (uint32_t i = repeat ? 0 : why->n_supports; i-- > 0;)
            g_array_append_val(stack, ((Question){why->supports[i], why->supports_step,
                                                  .depth = question.depth + 1, .list = supports}));
    }
    return stack->len == 0;
}

static void print_bindings(const RsWhyInfo *why, int indent)
{
    for (uint32_t i = 0; i < why->n_bindings; i++) {
        if (i == 0)
            cli_printf("%*s%s", indent, "", _("with "));
        cli_printf("%s = %s%s", why->bindings[i].variable, why->bindings[i].value,
                   i + 1 < why->n_bindings ? ", " : "\n");
    }
}

static JsonArray *print_entry(RsSession *session, const RsWhyInfo *why, const Question *question,
                              bool repeat, void *data)
{
    const char *const beliefs[] = {"", _(" is false"), _(" is unknown")};
    int indent = 4 * (int)MIN(question->depth, MAX_INDENT);
    cli_printf("%*s", indent, "");
    if (question->depth > MAX_INDENT)
        cli_printf("(%u) ", question->depth);
    cli_printf("%s %s%s: ", why->name, why->text, beliefs[why->belief]);
    if (repeat && why->n_supports > 0) {
        puts(_("see above"));
        return NULL;
    }
    g_autofree char *place = cli_place_text(session, why->place);
    cli_printf(place ? _("%s, at step %u (%s)\n") : _("%s, at step %u\n"), why->reason, why->step,
               place);
    print_bindings(why, indent + 2);
    const RsWhyInfo *fate = question->fate;
    if (fate->removed)
        cli_printf(_("%*sthen %s, at step %u\n"), indent + 2, "", fate->removal, fate->removed);
    g_autoptr(RsWhyInfo) remover = rs_session_why(session, why->remover, why->remover);
    if (remover)
        print_bindings(remover, indent + 2);
    return NULL;
}

static JsonArray *add_entry(RsSession *session, const RsWhyInfo *why, const Question *question,
                            bool repeat, void *entries)
{
    json_array_add_int_element(question->list, why->step);
    if (repeat)
        return NULL;
    g_autoptr(RsNetworkInfo) network = rs_session_network(session);
    JsonObject *entry = cli_json_element(entries);
    cli_json_number(entry, "id", why->step);
    cli_json_text(entry, "name", why->name);
    cli_json_text(entry, "fact", why->text);
    cli_json_text(entry, "truth", belief_names[why->belief]);
    cli_json_text(entry, "origin", rs_origin_name(why->origin));
    cli_json_text(entry, "reason", why->reason);
    cli_json_text(entry, "rule", why->rule ? network->rules[why->rule].name : NULL);
    cli_json_number(entry, "step", why->step);
    cli_json_place(entry, session, why->place);
    JsonObject *bindings = cli_json_object(entry, "bindings");
    for (uint32_t i = 0; i < why->n_bindings; i++)
        cli_json_text(bindings, why->bindings[i].variable, why->bindings[i].value);
    cli_json_number(entry, "removed", question->fate->removed);
    cli_json_text(entry, "removal", question->fate->removed ? question->fate->removal : NULL);
    return cli_json_array(entry, "supports");
}

static int answer(const CliOptions *options, RsSession *session, RsStep step)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GArray) facts = rs_session_find_facts(session, options->fact, step, &error);
    if (!facts)
        return cli_usage_error(_("in --fact: %s"), error->message);
    if (options->json) {
        g_autoptr(JsonObject) root = json_object_new();
        JsonArray *matches = cli_json_array(root, "matches");
        walk(session, facts, step, matches, add_entry, cli_json_array(root, "entries"), G_MAXUINT);
        cli_json_print(root);
    } else if (!walk(session, facts, step, NULL, print_entry, NULL, MAX_PRINTED)) {
        cli_printf(_("The answer goes on past these %d entries: --json gives all of it.\n"),
                   MAX_PRINTED);
    }
    if (facts->len == 0)
        return cli_error(
            _("no fact has ever matched %s; ask why-not about the rule that should add it"),
            options->fact);
    return CLI_EXIT_OK;
}

int cli_why(const CliOptions *options)
{
    return options->fact ? cli_explain(options, answer)
                         : cli_usage_error(_("why needs --fact TERM"));
}
