if not get_option('benchmarks')
  subdir_done()
endif

interpolation_functions = files('functions.c')
executable('interpolation', 'interpolation.c', interpolation_functions,
  dependencies: ttcross_inside_dep)

problem_sources = files('problems.c', 'large_families.c', 'small_families.c')
# optimisation.py loads this module, which holds the whole library so that it can reach inside.
shared_module('searches', 'searches.c', 'peers.c', problem_sources,
  link_whole: [ttcross_objects, base_objects],
  include_directories: ttcross_include,
  dependencies: system_deps,
)
executable('spaces', 'spaces.c', 'space_families.c', 'space_instance.c', 'space_plain.c',
  dependencies: ttcross_inside_dep)
executable('wide', 'wide.c', problem_sources, dependencies: ttcross_inside_dep)
executable('scaling', 'scaling.c', problem_sources, dependencies: ttcross_inside_dep)
executable('uneven', 'uneven.c', problem_sources, dependencies: ttcross_inside_dep)
if with_mpi
  executable('scaling-mpi', 'scaling.c', problem_sources, c_args: '-DWITH_MPI',
    dependencies: [ttcross_mpi_dep, platform_dep])
endif

if with_ttcme
  baseline = static_library('baseline', 'baseline.c',
    c_args: cc.get_supported_arguments('-march=native', '-ffp-contract=fast', '-Wno-psabi'),
    dependencies: ttcme_inside_dep,
  )
  executable('black_box', 'black_box.c', dependencies: ttcme_inside_dep)
  executable('solvers', 'solvers.c', dependencies: ttcme_inside_dep)
  executable('promise', 'promise.c', 'random_transitions.c', dependencies: ttcme_inside_dep)
  executable('paper', 'paper.c', dependencies: ttcme_inside_dep)
  executable('yardstick', 'yardstick.c', override_options: ['optimization=2'],
    dependencies: ttcme_inside_dep)
  executable('interval_coverage', 'coverage.c', dependencies: ttcme_inside_dep) # Meson reserves 'coverage'
  executable('likelihood', 'likelihood.c', link_with: baseline, dependencies: ttcme_inside_dep)
endif
