command_option = get_option('command').require(with_ttcme,
  error_message: 'the command needs libttcme')
jansson_dep = dependency('jansson', required: command_option)
with_command = jansson_dep.found()
if not with_command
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

ttcme_command = executable('ttcme',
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
  'command/escape.c',
  'command/export.c',
  'command/export_posterior.c',
  'command/failure.c',
  'command/files.c',
  'command/finding.c',
  'command/flags.c',
  'command/help.c',
  'command/inputs.c',
  'command/link_view.c',
  'command/links.c',
  'command/main.c',
  'command/model.c',
  'command/names.c',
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
  dependencies: [ttcme_dep, platform_dep, jansson_dep, m_dep],
  install_rpath: command_rpath,
  install: true,
)
