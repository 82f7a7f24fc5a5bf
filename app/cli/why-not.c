#include "cli.h"

int cli_why_not(const CliOptions *options)
{
    return cli_error("why-not is not built yet");
}
