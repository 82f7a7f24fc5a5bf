engine_sources += files(
  'bindings.c',
  'compiler.c',
  'conditions.c',
  'control.c',
  'forms.c',
  'lambda-lists.c',
  'lisp.c',
  'loop.c',
  'macros.c',
  'places.c',
  'quotes.c',
  'rational.c',
  'reader.c',
  'scope.c',
  'spans.c',
  'template.c',
  'token.c',
  'unification.c',
)

subdir('library')
