ttcme_sources += files(
  'notes.c',
  'options.c',
  'quantities.c',
  'result.c',
)
