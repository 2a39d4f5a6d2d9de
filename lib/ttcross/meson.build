ttcross_private = include_directories('.')
ttcross_system_deps = [m_dep, threads_dep, lapack_deps]

# Linked, hidden, into each library that needs it.
ttcross_common = static_library('ttcross-common',
  'evaluation/cache.c',
  'evaluation/journal.c',
  'linalg/dense.c',
  'linalg/maxvol.c',
  'support/bytes.c',
  'support/error.c',
  'support/memory.c',
  'support/parallel.c',
  'tt/algebra.c',
  'tt/train.c',
  include_directories: public_include,
  dependencies: ttcross_system_deps,
  gnu_symbol_visibility: 'hidden',
  pic: true,
)

ttcross_objects = static_library('ttcross-objects',
  'api/maxvol.c',
  'api/options.c',
  'api/problem.c',
  'api/result.c',
  'api/run.c',
  'api/status.c',
  'api/tt.c',
  'cross/alternating.c',
  'cross/bond.c',
  'cross/cross.c',
  'cross/greedy.c',
  'cross/greedy_sets.c',
  'cross/greedy_train.c',
  'cross/weights.c',
  'evaluation/calls.c',
  'evaluation/evaluator.c',
  'interpolation/check.c',
  'interpolation/interpolate.c',
  'search/ascent.c',
  'search/automatic.c',
  'search/beam.c',
  'search/course.c',
  'search/fit.c',
  'search/local.c',
  'search/position.c',
  'search/restarts.c',
  'search/survey.c',
  'tt/balance.c',
  'tt/contract.c',
  'tt/entries.c',
  'tt/file.c',
  'tt/largest.c',
  c_args: '-DTTCI_VERSION="@0@"'.format(meson.project_version()),
  include_directories: public_include,
  dependencies: ttcross_system_deps,
  gnu_symbol_visibility: 'hidden',
  pic: true,
)

ttcross_map = meson.current_source_dir() / 'ttcross.map'
ttcross_lib = library('ttcross',
  link_whole: [ttcross_objects, ttcross_common],
  dependencies: ttcross_system_deps,
  link_args: cc.get_supported_link_arguments('-Wl,--version-script=' + ttcross_map),
  link_depends: ttcross_map,
  version: meson.project_version(),
  soversion: soversion,
  install: true,
)

ttcross_dep = declare_dependency(link_with: ttcross_lib, include_directories: public_include)
meson.override_dependency('ttcross', ttcross_dep)

# For tests and benchmarks that reach inside.
ttcross_inside_dep = declare_dependency(
  link_with: [ttcross_objects, ttcross_common],
  include_directories: [public_include, ttcross_private],
  dependencies: ttcross_system_deps,
)
