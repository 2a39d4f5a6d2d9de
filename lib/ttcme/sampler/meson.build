ttcme_sources += files(
  'draw.c',
  'evidence.c',
  'link_prior.c',
  'pairs.c',
  'priors.c',
  'proposals.c',
  'sampler.c',
  'sampling.c',
  'surrogate.c',
)
