ttcme_sources += files(
  'climb.c',
  'local_search.c',
  'relax.c',
  'rewire.c',
  'score_start.c',
  'screen.c',
  'search.c',
  'solver_choice.c',
  'start.c',
)
