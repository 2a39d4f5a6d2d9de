base_include = include_directories('..')
system_deps = [m_dep, threads_dep, lapack_deps]

subdir('platform')

# Linked, hidden, into each library, so that none of it need be exported.
base_objects = static_library('base-objects',
  'bytes.c',
  'dense.c',
  'error.c',
  'hash_table.c',
  'journal.c',
  'maxvol.c',
  'memory.c',
  'parallel.c',
  'point_table.c',
  'train.c',
  'train_algebra.c',
  'utf8.c',
  include_directories: [public_include, base_include],
  link_whole: platform_objects,
  dependencies: system_deps,
  gnu_symbol_visibility: 'hidden',
  pic: true,
)
