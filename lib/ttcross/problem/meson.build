ttcross_sources += files(
  'options.c',
  'problem.c',
  'result.c',
)
