paths = configuration_data()
paths.set_quoted('RS_SOURCE_DIR', meson.project_source_root())
paths.set_quoted('RS_BUILD_DIR', meson.project_build_root())
paths.set_quoted('RS_CLI', meson.project_build_root() / 'app' / 'retescope-cli')
paths.set_quoted('RS_PREFIX', get_option('prefix'))
paths.set_quoted('RS_LIBDIR', get_option('prefix') / get_option('libdir'))
configure_file(output: 'test-paths.h', configuration: paths)

test_env = {'G_SLICE': 'always-malloc', 'LANG': 'C.UTF-8', 'LC_ALL': 'C.UTF-8'}

support_needs = [engine_internals, diagram]
support_sources = run_command(find, 'support', '*.c', check: true).stdout().split()
support = declare_dependency(
  link_with: support_sources.length() == 0 ? [] : static_library('support', support_sources, dependencies: support_needs),
  include_directories: include_directories('.'),
  dependencies: support_needs)

foreach suite : ['unit', 'property', 'fuzz', 'programs']
  foreach source : run_command(find, suite, 'test-*.c', check: true).stdout().split()
    test(fs.stem(source), executable(fs.stem(source), source, dependencies: support),
      suite: suite, protocol: 'tap', env: test_env, depends: programs, timeout: 300)
  endforeach
endforeach

if get_option('fuzzers')
  foreach source : run_command(find, 'fuzz', 'fuzz-*.c', check: true).stdout().split()
    executable(fs.stem(source), source, dependencies: support, link_args: '-fsanitize=fuzzer')
  endforeach
endif

if get_option('window')
  headless = find_program('../build-aux/headless')
  ui_sources = run_command(find, 'ui/support', '*.c', check: true).stdout().split()
  ui_support = declare_dependency(
    link_with: ui_sources.length() == 0 ? [] : static_library('ui-support', ui_sources, dependencies: [support, widgets]),
    dependencies: [support, widgets])
  foreach source : run_command(find, 'ui', 'test-*.c', check: true).stdout().split()
    test(fs.stem(source), headless,
      args: executable(fs.stem(source), source, dependencies: ui_support),
      suite: 'ui', protocol: 'tap', depends: programs, timeout: 300,
      env: test_env + {'GSETTINGS_SCHEMA_DIR': meson.project_build_root() / 'data'})
  endforeach
  # A sanitized library would need its run-time support in the example too.
  if get_option('b_sanitize') == 'none'
    test('test-install', executable('test-install', 'install/test-install.c', dependencies: support),
      suite: 'install', protocol: 'tap', env: test_env, timeout: 300,
      depends: [programs, shared_engine, desktop_file, metainfo_file])
  endif
  if fs.exists('ui/screenshots.c')
    executable('screenshots', 'ui/screenshots.c', dependencies: ui_support)
  endif
endif

if not get_option('window')
  subdir_done()
endif
foreach source : run_command(find, 'bench', 'bench-*.c', check: true).stdout().split()
  executable(fs.stem(source), source, dependencies: ui_support)
endforeach
