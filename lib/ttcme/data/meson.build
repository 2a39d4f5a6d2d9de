ttcme_sources += files(
  'calendar.c',
  'cell_kinds.c',
  'covariates.c',
  'data.c',
  'moments.c',
  'moves.c',
  'networks.c',
  'reading.c',
  'study.c',
  'subgroup.c',
  'tally.c',
)
