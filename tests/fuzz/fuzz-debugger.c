#include "support/fuzz-targets.h"
#include "support/scratch.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *folder;
    if (folder == NULL)
        folder = scratch_enter();
    fuzz_debugger(data, size);
    return 0;
}
