support_sources = files(
  'cli.c',
  'clips-writer.c',
  'debug-run.c',
  'fuzz-debugger.c',
  'fuzz-program.c',
  'fuzz-unifier.c',
  'joshua-run.c',
  'model-program.c',
  'model-term.c',
  'naive-matcher.c',
  'scratch.c',
)
