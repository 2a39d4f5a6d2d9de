ttcme_sources += files(
  'model.c',
  'network.c',
  'simulate.c',
  'snapshots.c',
)
