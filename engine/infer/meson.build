engine_sources += files(
  'agenda.c',
  'engine.c',
  'fact-table.c',
  'facts.c',
  'fire.c',
  'focus.c',
  'strategy.c',
  'support.c',
)

subdir('logic')
