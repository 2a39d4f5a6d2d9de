ttcme_sources += files(
  'gains.c',
  'links.c',
  'posterior.c',
)
