widget_sources += files(
  'breakpoint-dialog.c',
  'breakpoints-panel.c',
)
