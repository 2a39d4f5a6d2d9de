ttcme_sources += files(
  'links.c',
  'posterior.c',
)
