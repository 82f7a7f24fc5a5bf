engine_sources += files(
  'activity.c',
  'compare.c',
  'misses.c',
  'overview.c',
  'why-not.c',
  'why.c',
)
