engine_sources += files(
  'address-space.c',
  'compare.c',
  'constraint.c',
  'copy.c',
  'heap.c',
  'huge-page.c',
  'intern.c',
  'print-atom.c',
  'print.c',
  'scratch.c',
  'trail.c',
  'unify.c',
)
