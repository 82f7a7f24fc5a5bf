/* What the fuzzers run on each input, and what the test suite replays. A fault aborts. */
#pragma once

#include "lang/language.h"

/* Decodes the bytes as a file, and reads, compiles and runs it for a bounded time, with every
 * effect refused. Returns how many forms ran without an error. */
size_t fuzz_program(const RsLanguage *language, const uint8_t *data, size_t size);

/* Opens the bytes as the window does, runs them for a short while, and asks what the panels ask
 * about the history. The program may write in the working folder. Returns the number of steps. */
uint32_t fuzz_debugger(const uint8_t *data, size_t size);

/* Builds two terms from the bytes and holds the three occurs modes to each other and to the
 * definition of a unifier. Returns whether the terms have a finite unifier. */
bool fuzz_unifier(const uint8_t *data, size_t size);

/* libFuzzer's entry point, which each fuzzer defines. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);
