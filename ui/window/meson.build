widget_sources += files(
  'application.c',
  'command-palette.c',
  'debugger-page.c',
  'encoding-dialog.c',
  'file-commands.c',
  'preferences.c',
  'run-controls.c',
  'shortcuts.c',
  'start-page.c',
  'window.c',
)
