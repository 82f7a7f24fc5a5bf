engine_sources += files(
  'diagnostic.c',
  'language.c',
  'source.c',
  'text.c',
)

subdir('clips')
subdir('joshua')
