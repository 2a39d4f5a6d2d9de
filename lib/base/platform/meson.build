# All that differs by platform. The libraries get it through base_objects; the command links it too.
platform_sources = files(
  'clock.c',
  'floating.c',
  'thread.c',
)

platform_objects = static_library('platform-objects', platform_sources,
  include_directories: base_include,
  dependencies: [m_dep, threads_dep],
  gnu_symbol_visibility: 'hidden',
  pic: true,
)

platform_dep = declare_dependency(
  link_with: platform_objects,
  include_directories: base_include,
  dependencies: [m_dep, threads_dep],
)
