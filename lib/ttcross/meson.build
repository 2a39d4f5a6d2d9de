ttcross_include = [public_include, base_include, include_directories('.')]

ttcross_sources = files('ask_tell.c', 'asynchronous.c', 'maxvol.c', 'run.c', 'status.c')
subdir('search')
subdir('interpolation')
subdir('cross')
subdir('evaluation')
subdir('tt')
subdir('problem')

ttcross_objects = static_library('ttcross-objects', ttcross_sources,
  c_args: '-DTTCI_VERSION="@0@"'.format(meson.project_version()),
  include_directories: ttcross_include,
  dependencies: system_deps,
  gnu_symbol_visibility: 'hidden',
  pic: true,
)

ttcross_map = meson.current_source_dir() / 'ttcross.map'
ttcross_lib = library('ttcross',
  link_whole: [ttcross_objects, base_objects],
  dependencies: system_deps,
  link_args: has_version_scripts ? '-Wl,--version-script=' + ttcross_map : [],
  link_depends: ttcross_map,
  version: meson.project_version(),
  soversion: soversion,
  install: true,
)

ttcross_dep = declare_dependency(link_with: ttcross_lib, include_directories: public_include)
meson.override_dependency('ttcross', ttcross_dep)

# For tests and benchmarks that reach inside.
ttcross_inside_dep = declare_dependency(
  link_with: [ttcross_objects, base_objects],
  include_directories: ttcross_include,
  dependencies: system_deps,
)
