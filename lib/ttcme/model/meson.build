ttcme_sources += files(
  'guess.c',
  'model.c',
  'network.c',
  'simulate.c',
  'snapshots.c',
)
