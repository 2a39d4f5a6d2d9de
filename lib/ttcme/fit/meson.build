ttcme_sources += files(
  'rates.c',
)
