engine_sources += files(
  'actions.c',
  'backward.c',
  'beliefs.c',
  'claims.c',
  'justifications.c',
  'language.c',
  'lowering.c',
  'predicates.c',
  'queries.c',
  'rules.c',
  'tell.c',
  'trigger.c',
  'untell.c',
)

subdir('lisp')
