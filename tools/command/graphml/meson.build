graphml_sources = files(
  'graphml.c',
  'graphml_names.c',
  'graphml_tables.c',
)

expat_sources = files('expat.c')
