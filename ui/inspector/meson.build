widget_sources += files(
  'inspector.c',
  'program-view.c',
  'tokens-view.c',
  'unification-view.c',
)
