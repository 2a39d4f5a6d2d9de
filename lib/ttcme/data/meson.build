ttcme_sources += files(
  'calendar.c',
  'data.c',
  'networks.c',
  'tally.c',
)
