widget_sources += files(
  'machinery.c',
  'tree-picture.c',
  'tree-view.c',
  'workbench-page.c',
)
