ttcross_sources += files(
  'check.c',
  'interpolate.c',
)
