engine_sources += files(
  'goals.c',
  'presets.c',
  'recorder.c',
  'slot-terms.c',
  'step-terms.c',
  'trees.c',
  'words.c',
  'workbench.c',
)
