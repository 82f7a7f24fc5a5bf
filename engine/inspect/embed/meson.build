engine_sources += files(
  'args.c',
  'runtime.c',
)
