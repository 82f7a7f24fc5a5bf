widget_sources += files(
  'derivation-view.c',
  'overview.c',
  'why-not-view.c',
  'why-panel.c',
)
