#include "cli.h"

int cli_run(const CliOptions *options)
{
    return cli_error("run is not built yet");
}
