engine_sources = []
subdir('term')
subdir('history')
subdir('eval')
subdir('net')
subdir('infer')
subdir('lang')
subdir('inspect')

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

# Only what <retescope/retescope.h> declares is exported. Raise the soname if that ever breaks.
shared_engine = shared_library('retescope',
  link_whole: engine_library,
  link_args: cc.get_supported_link_arguments('-Wl,--gc-sections'),
  dependencies: engine_needs,
  version: meson.project_version(),
  soversion: '0',
  install: true)
install_headers('include/retescope/retescope.h', subdir: 'retescope')
import('pkgconfig').generate(shared_engine,
  name: 'Retescope',
  filebase: 'retescope',
  description: 'A Rete engine with full unification, for Joshua and CLIPS programs',
  requires: glib)
