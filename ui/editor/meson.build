widget_sources += files(
  'checker.c',
  'document-file.c',
  'document.c',
  'drafts.c',
  'find-bar.c',
  'gutter.c',
  'highlighting.c',
  'saving.c',
  'source-page.c',
  'source-pane.c',
)
