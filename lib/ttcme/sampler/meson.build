ttcme_sources += files(
  'draw.c',
  'proposals.c',
  'sampler.c',
  'priors.c',
  'sampling.c',
  'surrogate.c',
)
