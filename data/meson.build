examples = [
  'bank-queue.joshua',
  'blocks-world.joshua',
  'circuit.joshua',
  'course-plan.clp',
  'cryptarithmetic.joshua',
  'deduction-ground.joshua',
  'deduction-mixed.joshua',
  'deduction-quantified.joshua',
  'family.joshua',
  'figure-2.joshua',
  'figure-3.joshua',
  'figure-4.joshua',
  'library.clp',
  'love-tangle.joshua',
  'plant-doctor.clp',
  'routes.joshua',
  'section-3-2-2.joshua',
  'troubleshooting-atms.joshua',
  'troubleshooting-tms.joshua',
]
foreach example : examples
  install_data('examples' / example, install_dir: datadir / 'retescope' / 'examples')
endforeach

install_man('man/retescope-cli.1')
install_data('retescope-cli.bash',
  rename: 'retescope-cli',
  install_dir: datadir / 'bash-completion' / 'completions')

if not get_option('window')
  subdir_done()
endif

install_man('man/retescope.1')
install_data('icons' / app_id + '.svg', install_dir: datadir / 'icons/hicolor/scalable/apps')
install_data('icons' / app_id + '-symbolic.svg',
  install_dir: datadir / 'icons/hicolor/symbolic/apps')
install_data(app_id + '.mime.xml', rename: app_id + '.xml', install_dir: datadir / 'mime/packages')

desktop_file = i18n.merge_file(type: 'desktop', po_dir: '../po',
  input: app_id + '.desktop.in', output: app_id + '.desktop',
  install: true, install_dir: datadir / 'applications')
metainfo_file = i18n.merge_file(type: 'xml', po_dir: '../po',
  input: app_id + '.metainfo.xml.in', output: app_id + '.metainfo.xml',
  install: true, install_dir: datadir / 'metainfo')

# The compiled copy serves the tests, and runs from the build folder.
schemas = gnome.compile_schemas(build_by_default: true, depend_files: app_id + '.gschema.xml')
install_data(app_id + '.gschema.xml', install_dir: datadir / 'glib-2.0/schemas')

gnome.post_install(
  glib_compile_schemas: true,
  gtk_update_icon_cache: find_program('gtk4-update-icon-cache', 'gtk-update-icon-cache',
    required: false).found(),
  update_desktop_database: find_program('update-desktop-database', required: false).found(),
  update_mime_database: find_program('update-mime-database', required: false).found())
