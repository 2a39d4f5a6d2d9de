# Built here so that the compilers and the linter see them; tests/installed.sh runs them.
foreach name : ['ask_tell', 'integral', 'maximize', 'tune']
  executable(name, name + '.c', dependencies: [ttcross_dep, m_dep])
endforeach

if with_mpi and with_ttcme
  executable('infer_mpi', 'infer_mpi.c', dependencies: [ttcross_mpi_dep, ttcme_dep])
endif

if with_ttcme
  executable('households', 'households.c', dependencies: [ttcme_dep, m_dep])
  executable('posterior', 'posterior.c', dependencies: ttcme_dep)
  executable('simulator', 'simulator.c', dependencies: ttcme_dep)
endif
