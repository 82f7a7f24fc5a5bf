widget_sources += files(
  'commands.c',
  'examples.c',
  'program.c',
  'runner.c',
  'settings.c',
  'state.c',
)
