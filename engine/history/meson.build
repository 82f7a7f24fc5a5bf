engine_sources += files(
  'history.c',
)
