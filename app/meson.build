cli_sources = files('cli/main.c', 'cli/options.c', 'cli/program.c', 'cli/run.c')
tool_sources = run_command(find, 'cli', '*.c', '-not', '-name', 'hand-over.c', check: true).stdout().split()

# cli/hand-over.c says why there are two.
tools = executable('retescope-tools', tool_sources,
  dependencies: diagram,
  install: true,
  install_dir: get_option('libexecdir'))
programs = [
  executable('retescope-cli', cli_sources, 'cli/hand-over.c',
    dependencies: engine,
    link_depends: tools,
    install: true),
]

if get_option('window') and fs.exists('retescope.c')
  programs += executable('retescope', 'retescope.c', dependencies: widgets, install: true)
endif
