ttcme_sources += files(
  'cells.c',
  'format.c',
  'links.c',
  'named_links.c',
  'oddities.c',
  'sheet.c',
  'snapshots.c',
  'table.c',
  'text.c',
  'times.c',
)
