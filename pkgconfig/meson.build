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
