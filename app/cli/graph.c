#include "cli.h"

int cli_graph(const CliOptions *options)
{
    return cli_error("graph is not built yet");
}
