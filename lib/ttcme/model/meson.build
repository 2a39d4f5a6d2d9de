ttcme_sources += files(
  'components.c',
  'derivatives.c',
  'guess.c',
  'handle.c',
  'model.c',
  'network.c',
  'possible.c',
  'scales.c',
  'simulate.c',
  'snapshots.c',
  'weights.c',
)
