#include "cli.h"

int cli_unify(const CliOptions *options)
{
    return cli_error("unify is not built yet");
}
