cli_sources = files(
  'cli/main.c',
  'cli/options.c',
  'cli/print.c',
  'cli/program.c',
  'cli/run.c',
  'cli/signals.c',
)
tool_sources = files(
  'cli/explain.c',
  'cli/graph.c',
  'cli/json.c',
  'cli/profile.c',
  'cli/unify.c',
  'cli/why-not.c',
  'cli/why.c',
)

# cli/hand-over.c says why there are two.
tools = executable('retescope-tools', cli_sources, tool_sources,
  dependencies: diagram,
  install: true,
  install_dir: get_option('libexecdir'))
programs = [
  executable('retescope-cli', cli_sources, 'cli/hand-over.c',
    dependencies: engine,
    link_depends: tools,
    install: true),
]

if get_option('window')
  programs += executable('retescope', 'retescope.c', dependencies: widgets, install: true)
endif
