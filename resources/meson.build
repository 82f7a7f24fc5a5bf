if not get_option('window')
  subdir_done()
endif

manifests = [
  'editor.gresource.xml',
  'lessons/lessons.gresource.xml',
  'network/network.gresource.xml',
  'retescope.gresource.xml',
  'workbench/workbench.gresource.xml',
]

resources = []
foreach manifest : manifests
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
