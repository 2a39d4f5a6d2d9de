ttcross_sources += files(
  'check.c',
  'interpolate.c',
  'residual_search.c',
)
