command_option = get_option('command').require(with_ttcme,
  error_message: 'the command needs libttcme')
jansson_dep = dependency('jansson', required: command_option)
expat_dep = dependency('expat', required: command_option)
with_command = jansson_dep.found() and expat_dep.found()
if not with_command
  graphml_dep = declare_dependency(compile_args: '-DWITH_GRAPHML=0')
  subdir_done()
endif

install_man('ttcme.1')

# The command finds the libraries relative to itself, unless either is outside the prefix.
fs = import('fs')
command_rpath = get_option('prefix') / get_option('libdir')
if not fs.is_absolute(get_option('bindir')) and not fs.is_absolute(get_option('libdir'))
  command_rpath = origin
  foreach part : get_option('bindir').split('/')
    command_rpath = part in ['', '.'] ? command_rpath : command_rpath / '..'
  endforeach
  command_rpath = command_rpath / get_option('libdir')
endif

graphml_sources = files(
  'command/buffer.c',
  'command/escape.c',
  'command/failure.c',
  'command/graphml.c',
  'command/graphml_names.c',
  'command/graphml_tables.c',
  'command/names.c',
)

# For the fuzzer and the test of faults.
graphml_dep = declare_dependency(
  sources: graphml_sources,
  include_directories: include_directories('.'),
  compile_args: '-DWITH_GRAPHML=1',
  dependencies: expat_dep,
)

ttcme_command = executable('ttcme',
  graphml_sources,
  'command/analyse.c',
  'command/arguments.c',
  'command/axis.c',
  'command/describe.c',
  'command/diagnostics.c',
  'command/draw_charts.c',
  'command/draw_forest.c',
  'command/draw_link_counts.c',
  'command/draw_links.c',
  'command/draw_matrix.c',
  'command/draw_network.c',
  'command/draw_prevalence.c',
  'command/draw_traces.c',
  'command/effects.c',
  'command/export.c',
  'command/export_posterior.c',
  'command/files.c',
  'command/finding.c',
  'command/flags.c',
  'command/help.c',
  'command/inputs.c',
  'command/link_file.c',
  'command/link_view.c',
  'command/links.c',
  'command/main.c',
  'command/model.c',
  'command/options.c',
  'command/order_nodes.c',
  'command/outcome.c',
  'command/place_nodes.c',
  'command/population.c',
  'command/prevalence.c',
  'command/print_json.c',
  'command/print_snapshots.c',
  'command/print_text.c',
  'command/progress.c',
  'command/quantity.c',
  'command/reading.c',
  'command/replicate.c',
  'command/report.c',
  'command/report_appendix.c',
  'command/report_estimates.c',
  'command/rounding.c',
  'command/simulate.c',
  'command/status_line.c',
  'command/study.c',
  'command/svg.c',
  'command/verdict.c',
  dependencies: [ttcme_dep, platform_dep, expat_dep, jansson_dep, m_dep],
  install_rpath: command_rpath,
  install: true,
)
