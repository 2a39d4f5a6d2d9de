# Describes the installed libraries to pkg-config and to CMake.
pkgconfig = import('pkgconfig')

# A static link needs Fortran's run-time library after LAPACK. Libs.private would come before it,
# so it is a package of its own, which is required last.
runtime_package = []
if fortran_runtime.length() > 0
  runtime_package = 'ttcross-lapack-runtime'
  pkgconfig.generate(
    name: runtime_package,
    description: 'What the static BLAS and LAPACK under ttcross need',
    libraries: fortran_runtime,
  )
endif

pkgconfig.generate(ttcross_lib,
  name: 'ttcross',
  description: 'Maximise or interpolate a black box over discrete variables by tensor-train cross',
  requires_private: runtime_package,
)

if with_ttcme
  pkgconfig.generate(ttcme_lib,
    name: 'ttcme',
    description: 'Master-equation likelihood of an SIS epidemic, and inference of its network',
    requires: 'ttcross',
    requires_private: runtime_package,
  )
endif

if with_mpi
  pkgconfig.generate(ttcross_mpi_lib,
    name: 'ttcross-mpi',
    description: 'Spread ttcross evaluations over MPI ranks; compile with mpicc',
    requires: 'ttcross',
  )
endif

# The CMake package finds its files relative to the library folder, so an installed tree can be
# moved. Meson leaves a folder absolute only if it is outside the prefix.
fs = import('fs')
libdir = get_option('libdir')
from_libdir = {}
foreach name : ['includedir', 'bindir']
  path = get_option('prefix') / get_option(name)
  if not fs.is_absolute(libdir) and not fs.is_absolute(get_option(name))
    path = get_option(name)
    foreach part : libdir.split('/')
      path = part in ['', '.'] ? path : '..' / path
    endforeach
  endif
  from_libdir += {name: path}
endforeach

cmake_dir = libdir / 'cmake/ttcross'
configure_file(input: 'ttcrossConfig.cmake.in', output: 'ttcrossConfig.cmake',
  configuration: {
    'INCLUDE': from_libdir['includedir'],
    'BIN': from_libdir['bindir'],
    'SOVERSION': soversion,
    'KIND': get_option('default_library') == 'static' ? 'STATIC' : 'SHARED',
  },
  install_dir: cmake_dir,
)
configure_file(input: 'ttcrossConfigVersion.cmake.in', output: 'ttcrossConfigVersion.cmake',
  configuration: {'VERSION': meson.project_version(), 'POINTER_BYTES': cc.sizeof('void *')},
  install_dir: cmake_dir,
)
