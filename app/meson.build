programs = []

if fs.exists('cli/main.c')
  programs += executable('retescope-cli', run_command(find, 'cli', '*.c', check: true).stdout().split(),
    dependencies: diagram,
    install: true)
endif

if get_option('window') and fs.exists('retescope.c')
  programs += executable('retescope', 'retescope.c', dependencies: widgets, install: true)
endif
