project('retescope', 'c',
  version: '0.1.0',
  license: 'MIT',
  meson_version: '>= 1.0',
  default_options: ['c_std=gnu11', 'warning_level=2', 'buildtype=release'])

app_id = 'io.github.retescope.Retescope'
cc = meson.get_compiler('c')
fs = import('fs')
gnome = import('gnome')
i18n = import('i18n')

add_project_arguments(cc.get_supported_arguments(
  '-Wshadow', '-Wstrict-prototypes', '-Wmissing-prototypes', '-Wwrite-strings', '-Wformat=2',
  '-Wno-format-nonliteral', '-Wundef', '-Wvla', '-Wno-unused-parameter',
  '-Wno-missing-field-initializers'), '-D_GNU_SOURCE', language: 'c')
# Objects do not depend on where the checkout is, so builds are reproducible and cacheable.
add_project_arguments('-fdebug-prefix-map=' + meson.project_source_root() + '=.', language: 'c')
if get_option('fuzzers')
  add_project_arguments('-fsanitize=fuzzer-no-link', language: 'c')
  add_project_link_arguments('-fsanitize=fuzzer-no-link', language: 'c')
endif

datadir = get_option('prefix') / get_option('datadir')
config = configuration_data()
config.set_quoted('RS_VERSION', meson.project_version())
config.set_quoted('RS_APP_ID', app_id)
config.set_quoted('RS_DATADIR', datadir / 'retescope')
config.set_quoted('RS_LOCALEDIR', get_option('prefix') / get_option('localedir'))
config.set_quoted('RS_LIBEXECDIR', get_option('prefix') / get_option('libexecdir'))
config.set_quoted('RS_LIBEXECDIR_FROM_BIN', '..' / get_option('libexecdir'))
config.set_quoted('GETTEXT_PACKAGE', 'retescope')
configure_file(output: 'config.h', configuration: config)
root_include = include_directories('.')

glib = dependency('glib-2.0', version: '>= 2.74')
gio = dependency('gio-unix-2.0')
json = dependency('json-glib-1.0')
libm = cc.find_library('m')

subdir('engine')
subdir('data')
subdir('resources')
subdir('ui')
subdir('app')
subdir('po')
if get_option('tests')
  subdir('tests')
endif

install_subdir('docs', strip_directory: true, install_dir: datadir / 'doc' / 'retescope')
