project('retescope', 'c',
  version: '0.1.0',
  license: 'MIT',
  meson_version: '>= 1.0',
  default_options: ['c_std=gnu11', 'warning_level=2', 'buildtype=release'])

cc = meson.get_compiler('c')
add_project_arguments(cc.get_supported_arguments(
  '-Wshadow', '-Wstrict-prototypes', '-Wmissing-prototypes', '-Wwrite-strings', '-Wformat=2',
  '-Wno-format-nonliteral', '-Wundef', '-Wvla', '-Wno-unused-parameter',
  '-Wno-missing-field-initializers'), language: 'c')

glib = dependency('glib-2.0', version: '>= 2.74')
engine_include = include_directories('engine', 'engine/include')
engine = static_library('engine',
  run_command('find', 'engine', '-name', '*.c', check: true).stdout().split(),
  include_directories: engine_include,
  dependencies: [glib, cc.find_library('m'), dependency('threads')])
