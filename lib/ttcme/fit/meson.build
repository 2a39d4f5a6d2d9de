ttcme_sources += files(
  'ascent.c',
  'cholesky.c',
  'design.c',
  'first_state.c',
  'maximum.c',
  'profile.c',
  'slow_parts.c',
  'standardise.c',
  'transmission.c',
  'uncertainty.c',
)
