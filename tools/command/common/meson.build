common_sources = files(
  'buffer.c',
  'escape.c',
  'failure.c',
  'names.c',
)
