if not get_option('benchmarks')
  subdir_done()
endif

interpolation_functions = files('functions.c')
executable('interpolation', 'interpolation.c', interpolation_functions,
  dependencies: ttcross_inside_dep)

executable('optimisation', 'optimisation.c', 'problems.c', 'peers.c',
  dependencies: ttcross_inside_dep)
executable('wide', 'wide.c', dependencies: ttcross_inside_dep)
executable('scaling', 'scaling.c', 'problems.c', dependencies: ttcross_inside_dep)
if with_mpi
  executable('scaling-mpi', 'scaling.c', 'problems.c', c_args: '-DWITH_MPI',
    dependencies: [ttcross_mpi_dep, platform_dep])
endif
shared_module('problems', 'problems.c', dependencies: m_dep)

if with_ttcme
  baseline = static_library('baseline', 'baseline.c',
    c_args: cc.get_supported_arguments('-march=native', '-ffp-contract=fast', '-Wno-psabi'),
    dependencies: ttcme_inside_dep,
  )
  executable('black_box', 'black_box.c', dependencies: ttcme_inside_dep)
  executable('solvers', 'solvers.c', dependencies: ttcme_inside_dep)
  executable('promise', 'promise.c', 'random_transitions.c', dependencies: ttcme_inside_dep)
  executable('paper', 'paper.c', dependencies: ttcme_inside_dep)
  executable('likelihood', 'likelihood.c', link_with: baseline, dependencies: ttcme_inside_dep)
endif
