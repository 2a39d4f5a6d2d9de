front_sources = files(
  'analysis.c',
  'flags.c',
  'history.c',
  'inputs.c',
  'link_file.c',
  'links.c',
  'model.c',
  'options.c',
  'outcome.c',
  'parse.c',
  'population.c',
  'simulation.c',
)
