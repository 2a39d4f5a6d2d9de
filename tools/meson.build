command_option = get_option('command').require(with_ttcme,
  error_message: 'the command needs libttcme')
jansson_dep = dependency('jansson', required: command_option)
expat_dep = dependency('expat', required: command_option)
with_command = jansson_dep.found() and expat_dep.found()
if not with_command
  graphml_dep = declare_dependency(compile_args: '-DWITH_GRAPHML=0')
  subdir_done()
endif

install_man('ttcme.1')

# The command finds the libraries relative to itself, unless either is outside the prefix.
fs = import('fs')
command_rpath = get_option('prefix') / get_option('libdir')
if not fs.is_absolute(get_option('bindir')) and not fs.is_absolute(get_option('libdir'))
  command_rpath = origin
  foreach part : get_option('bindir').split('/')
    command_rpath = part in ['', '.'] ? command_rpath : command_rpath / '..'
  endforeach
  command_rpath = command_rpath / get_option('libdir')
endif

# For the fuzzer and the test of faults.
graphml_dep = declare_dependency(
  sources: common_sources + graphml_sources + expat_sources,
  include_directories: command_include,
  compile_args: '-DWITH_GRAPHML=1',
  dependencies: expat_dep,
)

ttcme_command = executable('ttcme',
  terminal_sources + shared_command_sources + expat_sources,
  include_directories: command_include,
  dependencies: [ttcme_dep, platform_dep, expat_dep, jansson_dep, m_dep],
  install_rpath: command_rpath,
  install: true,
)
