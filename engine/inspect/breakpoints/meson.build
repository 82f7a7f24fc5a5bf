engine_sources += files(
  'breakpoint.c',
  'condition.c',
  'hits.c',
)
