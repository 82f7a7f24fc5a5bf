resources = []
if get_option('window')
  foreach manifest : run_command(find, '.', '*.gresource.xml', check: true).stdout().split()
    name = fs.name(manifest).split('.')[0].underscorify()
    resources += gnome.compile_resources(name + '-resources', manifest,
      source_dir: [fs.parent(manifest), '.', '..'],
      c_name: 'rs_' + name)[0]
  endforeach

  entries = []
  foreach example : examples
    entries += '<file>examples/@0@</file>'.format(example)
  endforeach
  resources += gnome.compile_resources('examples-resources',
    configure_file(input: 'examples.gresource.xml.in', output: 'examples.gresource.xml',
      configuration: {'FILES': ''.join(entries)}),
    source_dir: '../data',
    c_name: 'rs_examples')[0]
endif
