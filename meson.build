project('ttcross', 'c',
  version: '1.1.0',
  license: 'BSD-2-Clause',
  meson_version: '>=0.61',
  default_options: [
    'c_std=c11',
    'buildtype=release',
    'default_library=both',
    'warning_level=3',
  ],
)

cc = meson.get_compiler('c')
soversion = '1'

# Installed files find the libraries beside them, under any prefix.
origin = host_machine.system() == 'darwin' ? '@loader_path' : '$ORIGIN'

add_project_arguments(
  '-include' + meson.current_source_dir() / 'lib/base/platform/feature_macros.h',
  cc.get_supported_arguments(
    '-Wconversion', '-Wshadow', '-Wstrict-prototypes', '-Wmissing-prototypes', '-Wvla',
    '-Wcast-qual', '-Wformat=2', '-Wundef', '-Wwrite-strings',
    '-Wno-enum-float-conversion', # a rule of C++: in C an enumerator is an int
    '-fno-math-errno',
  ),
  # MinGW's isfinite() and isnan() narrow their argument, in a branch that is never taken.
  host_machine.system() == 'windows' ? '-Wno-float-conversion' : [],
  language: 'c',
)

public_include = include_directories('include')
m_dep = cc.find_library('m', required: false)
threads_dep = dependency('threads')

subdir('probes/arithmetic')
subdir('probes/lapack')
subdir('probes/linker')
subdir('probes/mpi')

subdir('lib/base')
subdir('lib/ttcross')
install_headers('include/ttcross/ttcross.h', 'include/ttcross/ttcross.hpp', subdir: 'ttcross')

with_ttcme = get_option('ttcme')
if with_ttcme
  subdir('lib/ttcme')
  install_headers('include/ttcross/ttcme.h', subdir: 'ttcross')
endif

if with_mpi
  subdir('lib/mpi')
  install_headers('include/ttcross/mpi.h', subdir: 'ttcross')
endif

subdir('pkgconfig')
subdir('tools/command')

if get_option('python')
  subdir('bindings/python')
endif

if not meson.is_subproject()
  subdir('tools')
  subdir('examples')
  subdir('tests')
  subdir('benchmarks')
endif
