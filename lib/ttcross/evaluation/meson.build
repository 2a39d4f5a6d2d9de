ttcross_sources += files(
  'calls.c',
  'evaluator.c',
  'thread_pool.c',
)
