ttcme_sources += files(
  'proposals.c',
  'sampler.c',
  'surrogate.c',
)
