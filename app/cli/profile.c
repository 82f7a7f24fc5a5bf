#include "cli.h"

int cli_profile(const CliOptions *options)
{
    return cli_error("profile is not built yet");
}
