widget_sources += files(
  'helpers.c',
  'job.c',
  'links.c',
  'part.c',
  'row-list.c',
)
