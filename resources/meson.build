if not get_option('window')
  subdir_done()
endif

resources = [gnome.compile_resources('retescope-resources', 'retescope.gresource.xml',
  source_dir: ['.', '..'], c_name: 'rs_retescope')[0]]

entries = []
foreach example : examples
  entries += '<file>examples/@0@</file>'.format(example)
endforeach
resources += gnome.compile_resources('examples-resources',
  configure_file(input: 'examples.gresource.xml.in', output: 'examples.gresource.xml',
    configuration: {'FILES': ''.join(entries)}),
  source_dir: '../data',
  c_name: 'rs_examples')[0]
