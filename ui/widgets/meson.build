widget_sources += files(
  'accessible.c',
  'controls.c',
  'dialog.c',
  'divider.c',
  'job.c',
  'links.c',
  'markup.c',
  'part.c',
  'row-list.c',
  'style.c',
  'walk.c',
)
