subdir('output')
subdir('report')
subdir('summary')
subdir('front')
subdir('graphml')
subdir('common')

command_include = include_directories('.')

# These need no terminal, Jansson or Expat, and the Python package is built on them too.
shared_command_sources = (output_sources + report_sources + summary_sources + front_sources
  + graphml_sources + common_sources)

terminal_sources = files(
  'analyse.c',
  'arguments.c',
  'help.c',
  'main.c',
  'print_json.c',
  'print_snapshots.c',
  'print_text.c',
  'progress.c',
  'simulate.c',
  'status_line.c',
)
