ttcross_sources += files(
  'calls.c',
  'evaluator.c',
)
