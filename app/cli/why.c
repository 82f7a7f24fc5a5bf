#include "cli.h"

int cli_why(const CliOptions *options)
{
    return cli_error("why is not built yet");
}
