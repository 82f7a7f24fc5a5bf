engine_sources += files(
  'builtin.c',
  'effect.c',
  'expr.c',
  'function.c',
  'machine.c',
)
