engine_sources += files(
  'actions.c',
  'beliefs.c',
  'database.c',
  'language.c',
  'predicates.c',
  'queries.c',
  'rules.c',
  'trigger.c',
)

subdir('lisp')
