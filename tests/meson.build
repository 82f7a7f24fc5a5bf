paths = configuration_data()
paths.set_quoted('RS_SOURCE_DIR', meson.project_source_root())
paths.set_quoted('RS_BUILD_DIR', meson.project_build_root())
paths.set_quoted('RS_CLI', meson.project_build_root() / 'app' / 'retescope-cli')
paths.set_quoted('RS_PREFIX', get_option('prefix'))
paths.set_quoted('RS_LIBDIR', get_option('prefix') / get_option('libdir'))
configure_file(output: 'test-paths.h', configuration: paths)

test_env = {'G_SLICE': 'always-malloc', 'LANG': 'C.UTF-8', 'LC_ALL': 'C.UTF-8'}

suites = {}
subdir('bench')
subdir('cli')
subdir('fuzz')
subdir('programs')
subdir('property')
subdir('support')
subdir('ui')
subdir('unit')

support_needs = [engine_internals, diagram]
support = declare_dependency(
  link_with: static_library('support', support_sources, dependencies: support_needs),
  include_directories: include_directories('.'),
  dependencies: support_needs)

foreach suite, names : suites
  foreach name : names
    test(name, executable(name, suite / name + '.c', dependencies: support),
      suite: suite, protocol: 'tap', env: test_env, depends: programs, timeout: 300)
  endforeach
endforeach

if get_option('fuzzers')
  foreach name : fuzzers
    executable(name, 'fuzz' / name + '.c', dependencies: support, link_args: '-fsanitize=fuzzer')
  endforeach
endif

if not get_option('window')
  subdir_done()
endif

headless = find_program('../build-aux/headless')
ui_support = declare_dependency(
  link_with: static_library('ui-support', ui_support_sources, dependencies: [support, widgets]),
  dependencies: [support, widgets])

foreach name : ui_tests
  test(name, headless,
    args: executable(name, 'ui' / name + '.c', dependencies: ui_support),
    suite: 'ui', protocol: 'tap', depends: programs, timeout: 300,
    env: test_env + {
      'ASAN_OPTIONS': 'detect_leaks=0',
      'GSETTINGS_SCHEMA_DIR': meson.project_build_root() / 'data',
    })
endforeach

# A sanitized library would need its run-time support in the example too.
if get_option('b_sanitize') == 'none'
  test('test-install', executable('test-install', 'install/test-install.c', dependencies: support),
    suite: 'install', protocol: 'tap', env: test_env, timeout: 300,
    depends: [programs, shared_engine, desktop_file, metainfo_file])
endif

executable('screenshots', 'ui/screenshots.c', dependencies: ui_support)
foreach name : benchmarks
  executable(name, 'bench' / name + '.c', dependencies: ui_support)
endforeach
