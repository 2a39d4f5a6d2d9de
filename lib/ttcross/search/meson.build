ttcross_sources += files(
  'ascent.c',
  'automatic.c',
  'beam.c',
  'course.c',
  'fit.c',
  'local.c',
  'position.c',
  'restarts.c',
  'survey.c',
)
