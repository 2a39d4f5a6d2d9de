ttcross_sources += files(
  'alternating.c',
  'bond.c',
  'cross.c',
  'greedy.c',
  'greedy_sets.c',
  'greedy_train.c',
  'rook.c',
  'weights.c',
)
