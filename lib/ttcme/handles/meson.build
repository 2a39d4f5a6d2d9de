ttcme_sources += files(
  'fit_notes.c',
  'notes.c',
  'options.c',
  'quantities.c',
  'result.c',
  'sample_notes.c',
)
