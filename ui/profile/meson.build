widget_sources += files(
  'profile-panel.c',
  'profile-source.c',
  'table-view.c',
)
