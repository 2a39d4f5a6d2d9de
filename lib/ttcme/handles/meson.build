ttcme_sources += files(
  'notes.c',
  'options.c',
  'result.c',
)
