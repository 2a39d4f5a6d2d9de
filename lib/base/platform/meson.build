# All that differs by platform. The libraries get it through base_objects; the command links it too.
platform_sources = files(
  'c_locale.c',
  'clock.c',
  'command_line.c',
  'cores.c',
  'file_error.c',
  'file_replace.c',
  'floating.c',
  'processor.c',
  'terminal.c',
  'thread.c',
)
if host_machine.system() == 'windows'
  platform_sources += files(
    'file_lock_windows.c',
    'file_path_windows.c',
    'file_wide_windows.c',
    'file_windows.c',
  )
else
  platform_sources += files('file_lock_posix.c', 'file_path_posix.c', 'file_posix.c')
endif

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

# GCC for Windows aligns the stack to 16 bytes, yet spills wider vectors to it with moves that need
# more. The assembler can make those moves unaligned; if it cannot, the wide kernels are left out.
wide_vector_args = []
if host_machine.system() == 'windows' and cc.get_id() == 'gcc'
  wide_vector_args += '-Wa,-muse-unaligned-vector-move'
endif
