if not with_ttcme
  error('the Python package needs libttcme')
endif

python = import('python').find_installation()

core_sources = files(
  'src/callbacks.c',
  'src/errors.c',
  'src/module.c',
  'src/result.c',
  'src/search.c',
  'src/task.c',
  'src/trains.c',
)

# ttcross.epidemic runs the command's own code, from its flags to its result and its files.
core_sources += shared_command_sources + files(
  'src/epidemic/functions.c',
  'src/epidemic/values.c',
  'src/epidemic/xml.c',
)

# The libraries are linked in and hidden, so that they cannot clash with another copy in the process.
core_map = meson.current_source_dir() / 'src/core.map'
core_link_args = []
if has_version_scripts
  core_link_args = '-Wl,--version-script=' + core_map
elif host_machine.system() == 'darwin'
  core_link_args = '-Wl,-exported_symbol,_PyInit__core'
endif

core = {
  'include_directories': [public_include, base_include, command_include],
  'link_whole': [ttcme_objects, ttcross_objects, base_objects] + ttcme_kernels,
  'dependencies': [python.dependency(include_type: 'system'), system_deps],
  'link_args': core_link_args,
  'link_depends': core_map,
  'subdir': 'ttcross',
  'install': true,
  'install_tag': 'python-runtime',
}

# One build serves every Python from 3.11. An older Meson can only hold the sources to that API.
if meson.version().version_compare('>=1.3')
  python.extension_module('_core', core_sources, limited_api: '3.11', kwargs: core)
else
  python.extension_module('_core', core_sources, c_args: '-DPy_LIMITED_API=0x030b0000', kwargs: core)
endif

install_subdir('ttcross',
  exclude_directories: ['__pycache__', 'epidemic/__pycache__'],
  install_dir: python.get_install_dir(pure: false),
  install_tag: 'python-runtime',
)
