#include "explain.h"

#include <glib/gi18n.h>

int cli_explain(const CliOptions *options,
                int (*answer)(const CliOptions *options, RsSession *session, RsStep step))
{
    RsSessionOptions session_options = options->session;
    session_options.history = true;
    g_autoptr(RsSession) session = cli_open(options, &session_options);
    if (!session)
        return CLI_EXIT_ERROR;
    int status = cli_finish(session, true);
    RsSessionStatus end = rs_session_status(session);
    if (!end.recording) {
        int failed = cli_error(
            _("the history filled up at step %u, so this answer is for that step"), end.last_step);
        status = status == CLI_EXIT_INTERRUPTED ? status : failed;
    }
    int answered = answer(options, session, end.last_step);
    return answered != CLI_EXIT_OK ? answered : status;
}

char *cli_place_text(RsSession *session, RsPlace place)
{
    g_autoptr(RsSourceInfo) source = rs_session_source(session, place.source);
    return source ? g_strdup_printf("%s:%u", source->name, place.line) : NULL;
}

void cli_json_place(JsonObject *object, RsSession *session, RsPlace place)
{
    g_autoptr(RsSourceInfo) source = rs_session_source(session, place.source);
    cli_json_text(object, "file", source ? source->name : NULL);
    cli_json_number(object, "line", source ? place.line : 0);
}

void cli_json_number(JsonObject *object, const char *key, uint32_t number)
{
    if (number)
        json_object_set_int_member(object, key, number);
    else
        json_object_set_null_member(object, key);
}
