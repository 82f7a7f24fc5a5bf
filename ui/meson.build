ui_include = include_directories('.')

diagram_sources = []
subdir('diagram')
diagram_needs = [
  engine, gio, json, dependency('libgvc'), dependency('libcgraph'), dependency('pangocairo'),
]
diagram = declare_dependency(
  link_with: static_library('diagram', diagram_sources, dependencies: diagram_needs),
  include_directories: ui_include,
  dependencies: diagram_needs)

if not get_option('window')
  subdir_done()
endif

widget_sources = []
subdir('breakpoints')
subdir('editor')
subdir('inspector')
subdir('lessons')
subdir('network')
subdir('panels')
subdir('profile')
subdir('state')
subdir('why')
subdir('widgets')
subdir('window')
subdir('workbench')
widget_needs = [
  diagram,
  dependency('gtk4', version: '>= 4.8'),
  dependency('libadwaita-1', version: '>= 1.2'),
  dependency('gtksourceview-5', version: '>= 5.6'),
]
# Nothing refers to a resource by a symbol, so the linker must be told to keep them all.
widgets = declare_dependency(
  link_with: static_library('widgets', widget_sources, dependencies: widget_needs),
  link_whole: static_library('resources', resources, dependencies: gio),
  sources: schemas,
  dependencies: widget_needs)
