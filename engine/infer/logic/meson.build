engine_sources += files(
  'events.c',
  'index.c',
  'predicate.c',
  'prove.c',
  'tms.c',
  'wakes.c',
)
