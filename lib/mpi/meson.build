mpi_map = meson.current_source_dir() / 'mpi.map'
ttcross_mpi_sources = files('distribute.c', 'single_points.c', 'status.c')
ttcross_mpi_lib = library('ttcross-mpi',
  ttcross_mpi_sources, '../base/error.c',
  include_directories: base_include,
  link_whole: platform_objects,
  dependencies: [ttcross_dep, mpi_dep, m_dep, threads_dep],
  gnu_symbol_visibility: 'hidden',
  link_args: has_version_scripts ? '-Wl,--version-script=' + mpi_map : [],
  link_depends: mpi_map,
  version: meson.project_version(),
  soversion: soversion,
  install_rpath: origin,
  install: true,
)

ttcross_mpi_dep = declare_dependency(link_with: ttcross_mpi_lib, dependencies: [ttcross_dep, mpi_dep])
meson.override_dependency('ttcross-mpi', ttcross_mpi_dep)
