engine_sources = run_command(find, '.', '*.c', check: true).stdout().split()

public_include = include_directories('include')
engine_include = include_directories('.')
engine_needs = [glib, libm, dependency('threads')]

engine_library = static_library('engine', engine_sources,
  include_directories: [root_include, public_include],
  gnu_symbol_visibility: 'hidden',
  dependencies: engine_needs)

# The programs see only engine/include; tests may also reach inside.
engine = declare_dependency(link_with: engine_library,
  include_directories: [root_include, public_include],
  dependencies: engine_needs)
engine_internals = declare_dependency(include_directories: engine_include, dependencies: engine)
