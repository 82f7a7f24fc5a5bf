engine_sources += files(
  'events.c',
  'goal.c',
  'index.c',
  'predicate.c',
  'prove.c',
  'runaway.c',
  'tms.c',
  'wakes.c',
)
