summary_sources = files(
  'describe.c',
  'diagnostics.c',
  'effects.c',
  'finding.c',
  'grade.c',
  'quantity.c',
  'reading.c',
  'rounding.c',
  'study.c',
  'verdict.c',
)
