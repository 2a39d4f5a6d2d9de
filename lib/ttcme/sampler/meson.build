ttcme_sources += files(
  'draw.c',
  'proposals.c',
  'sampler.c',
  'sampling.c',
  'surrogate.c',
)
