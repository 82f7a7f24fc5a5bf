resources = []
if get_option('window')
  foreach manifest : run_command(find, '.', '*.gresource.xml', check: true).stdout().split()
    name = fs.name(manifest).split('.')[0].underscorify()
    resources += gnome.compile_resources(name + '-resources', manifest,
      source_dir: [fs.parent(manifest), '.', '..'],
      c_name: 'rs_' + name)[0]
  endforeach
endif
