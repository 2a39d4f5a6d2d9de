ttcross_sources += files(
  'balance.c',
  'contract.c',
  'entries.c',
  'file.c',
  'largest.c',
  'tt.c',
  'validate.c',
)
