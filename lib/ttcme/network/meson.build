ttcme_sources += files(
  'climb.c',
  'history.c',
  'local_search.c',
  'relax.c',
  'rewire.c',
  'score_start.c',
  'screen.c',
  'search.c',
  'solver_choice.c',
  'start.c',
  'two_states.c',
)
