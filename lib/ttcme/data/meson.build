ttcme_sources += files(
  'calendar.c',
  'covariates.c',
  'data.c',
  'networks.c',
  'study.c',
  'tally.c',
)
