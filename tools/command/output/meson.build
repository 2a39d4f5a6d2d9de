output_sources = files(
  'export.c',
  'export_posterior.c',
  'files.c',
  'result_tree.c',
)
