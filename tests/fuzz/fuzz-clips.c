#include "support/fuzz-targets.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    fuzz_program(&rs_clips_language, data, size);
    return 0;
}
