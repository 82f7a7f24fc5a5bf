engine_sources += files(
  'builtin.c',
  'command.c',
  'effect.c',
  'expr.c',
  'function.c',
  'machine.c',
  'permission.c',
  'replace-file.c',
)
