pkgconfig = import('pkgconfig')

pkgconfig.generate(ttcross_lib,
  name: 'ttcross',
  description: 'Maximise or interpolate a black box over discrete variables by tensor-train cross',
)

if with_ttcme
  pkgconfig.generate(ttcme_lib,
    name: 'ttcme',
    description: 'Master-equation likelihood of an SIS epidemic, and inference of its network',
    requires: 'ttcross',
  )
endif

if with_mpi
  pkgconfig.generate(ttcross_mpi_lib,
    name: 'ttcross-mpi',
    description: 'Spread ttcross evaluations over MPI ranks; compile with mpicc',
    requires: 'ttcross',
  )
endif

# The CMake package finds its files relative to itself, so an installed tree can be moved.
cmake_dir = get_option('libdir') / 'cmake/ttcross'
up = ''
foreach part : cmake_dir.split('/')
  up += '../'
endforeach
configure_file(input: 'ttcrossConfig.cmake.in', output: 'ttcrossConfig.cmake',
  configuration: {
    'INCLUDE': up + get_option('includedir'),
    'KIND': get_option('default_library') == 'static' ? 'STATIC' : 'SHARED',
  },
  install_dir: cmake_dir,
)
configure_file(input: 'ttcrossConfigVersion.cmake.in', output: 'ttcrossConfigVersion.cmake',
  configuration: {'VERSION': meson.project_version()},
  install_dir: cmake_dir,
)
