cmocka_dep = dependency('cmocka', required: get_option('tests'))
if not cmocka_dep.found()
  subdir_done()
endif

check_dep = declare_dependency(
  include_directories: [include_directories('.'), public_include],
  # Sanitizers and emulators slow the largest cases too much.
  compile_args: [
    '-DSANITIZED=@0@'.format((get_option('b_sanitize') != 'none' or meson.is_cross_build()).to_int()),
    '-DFIXTURES="@0@"'.format(meson.current_source_dir() / 'fixtures'),
  ],
  dependencies: [cmocka_dep, m_dep, threads_dep, cc.find_library('dl', required: false)],
)

# Each test program is named for its file, and lives in the folder of the layer that it tests.
ttcross_tests = [
  'base/test_journal_tails.c',
  'base/test_maxvol.c',
  'ttcross/evaluation/test_asynchronous.c',
  'ttcross/evaluation/test_long_runs.c',
  'ttcross/interpolation/test_interpolate.c',
  'ttcross/interpolation/test_stalls.c',
  'ttcross/problem/test_arguments.c',
  'ttcross/search/test_ask_tell.c',
  'ttcross/search/test_constraints.c',
  'ttcross/search/test_known_results.c',
  'ttcross/search/test_beam.c',
  'ttcross/search/test_low_rank.c',
  'ttcross/search/test_noisy.c',
  'ttcross/search/test_resuming.c',
  'ttcross/search/test_search.c',
  'ttcross/search/test_spaces.c',
  'ttcross/tt/test_tt.c',
]
ttcme_tests = [
  'ttcme/data/test_arrays.c',
  'ttcme/data/test_study.c',
  'ttcme/fit/test_fit.c',
  'ttcme/fit/test_fit_households.c',
  'ttcme/fit/test_fit_solvers.c',
  'ttcme/model/test_simulate.c',
  'ttcme/network/test_evidence.c',
  'ttcme/network/test_general_inference.c',
  'ttcme/network/test_inference.c',
  'ttcme/network/test_large_networks.c',
  'ttcme/read/test_columns.c',
  'ttcme/read/test_changes.c',
  'ttcme/read/test_individuals.c',
  'ttcme/read/test_link_lists.c',
  'ttcme/read/test_model_files.c',
  'ttcme/read/test_refusals.c',
  'ttcme/read/test_reading.c',
  'ttcme/read/test_weighted_links.c',
  'ttcme/sampler/test_chains.c',
  'ttcme/sampler/test_diagnostics.c',
  'ttcme/sampler/test_given_links.c',
  'ttcme/sampler/test_pairs.c',
  'ttcme/sampler/test_paths.c',
  'ttcme/sampler/test_parameters.c',
  'ttcme/sampler/test_posterior.c',
  'ttcme/sampler/test_probabilities.c',
  'ttcme/solvers/test_adjoint.c',
  'ttcme/solvers/test_counts.c',
  'ttcme/solvers/test_exact.c',
  'ttcme/solvers/test_exact_models.c',
  'ttcme/solvers/test_exact_range.c',
  'ttcme/solvers/test_parts.c',
  'ttcme/solvers/test_lanes.c',
  'ttcme/solvers/test_train_models.c',
  'ttcme/solvers/test_train_solver.c',
]

if host_machine.system() != 'windows'
  ttcross_tests += 'ttcross/evaluation/test_broken_runs.c'
  ttcross_tests += ['base/test_journal_forks.c', 'ttcross/tt/test_saving.c']
  ttcross_tests += 'base/test_blas_threads.c'
  # It runs itself again under another stack limit, which it cannot do inside an emulator.
  if not meson.is_cross_build()
    ttcross_tests += 'base/platform/test_stacks.c'
  endif
endif

# Only with ELF can a program's functions take the place of the system's inside a library.
if host_machine.system() not in ['windows', 'darwin']
  ttcross_tests += 'base/test_journal_disks.c'
endif

test('clock',
  executable('test_clock', 'base/platform/test_clock.c',
    dependencies: [check_dep, platform_dep, ttcross_dep]),
  suite: 'ttcross')

if host_machine.system() == 'linux'
  test('cores',
    executable('test_cores', 'base/platform/test_cores.c', c_args: '-D_GNU_SOURCE',
      dependencies: [check_dep, platform_dep, ttcross_dep]),
    suite: 'ttcross')
endif

test('files',
  executable('test_files', 'base/platform/test_files.c', '../lib/base/platform/file_error.c',
    c_args: '-D_GNU_SOURCE',
    dependencies: [check_dep, platform_dep, ttcross_dep]),
  suite: 'ttcross')

test('space',
  executable('test_space', 'ttcross/problem/test_space.c',
    dependencies: [check_dep, ttcross_inside_dep]),
  suite: 'ttcross', timeout: 120)

fs = import('fs')
foreach source : ttcross_tests
  program = executable(fs.stem(source), source, 'ttcross/box.c',
    dependencies: [check_dep, ttcross_dep])
  test(fs.stem(source).replace('test_', ''), program, suite: 'ttcross', timeout: 600)
endforeach

foreach name : ['interactions', 'surrogate']
  test(name,
    executable('test_' + name, 'ttcross/search/test_' + name + '.c',
      dependencies: [check_dep, ttcross_inside_dep]),
    suite: 'ttcross', timeout: 600)
endforeach

foreach name : with_mpi ? ['mpi', 'mpi_asynchronous', 'mpi_host'] : []
  program = executable('test_' + name, 'mpi/test_' + name + '.c',
    dependencies: [check_dep, ttcross_mpi_dep])
  test(name, find_program('../tools/local-mpiexec'),
    args: ['3', program],
    env: {'ASAN_OPTIONS': 'detect_leaks=0'}, # MPI itself leaks
    suite: 'mpi', timeout: 120)
endforeach

if not with_ttcme
  subdir_done()
endif

epidemics = static_library('epidemics', 'ttcme/epidemic.c', 'ttcme/general.c',
  dependencies: [check_dep, ttcme_inside_dep.partial_dependency(compile_args: true, includes: true)])

foreach source : ttcme_tests
  program = executable(fs.stem(source), source, link_with: epidemics,
    dependencies: [check_dep, ttcme_inside_dep])
  test(fs.stem(source).replace('test_', ''), program, suite: 'ttcme', timeout: 600)
endforeach

# This test takes a sample of the benchmark's random transitions.
test('train_promise',
  executable('test_train_promise', 'ttcme/solvers/test_train_promise.c', 'ttcme/epidemic.c',
    '../benchmarks/random_transitions.c', dependencies: [check_dep, ttcme_inside_dep]),
  suite: 'ttcme', timeout: 600)

# Shared libraries each have a copy of the guard, and a static link has one for both.
foreach name, libraries : {'floating': ttcme_dep, 'floating_static': ttcme_inside_dep}
  test(name,
    executable('test_' + name, 'base/platform/test_floating.c', dependencies: [check_dep, libraries]),
    suite: 'ttcme', timeout: 120)
endforeach

# The probe wraps a name that nothing calls, since MinGW's start-up code would miss a malloc().
if cc.has_link_argument('-Wl,--wrap=unused_name')
  wrapping = [
    '-Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=free,--wrap=pthread_create',
    # There libgcc allocates thread-local variables, and aborts if it cannot. A DLL is not wrapped.
    host_machine.system() == 'windows' ? '-shared-libgcc' : [],
  ]
  foreach name : ['epidemic_faults', 'optimiser_faults', 'reader_faults']
    test(name,
      executable('test_' + name, 'faults/test_' + name + '.c', 'faults/harness.c',
        link_args: wrapping, dependencies: [check_dep, graphml_dep, ttcme_inside_dep]),
      suite: 'ttcme', timeout: 600)
  endforeach
  if with_mpi
    program = executable('test_mpi_faults', 'mpi/test_mpi_faults.c', 'faults/harness.c',
      ttcross_mpi_sources,
      link_args: wrapping, dependencies: [check_dep, ttcross_inside_dep, mpi_dep])
    test('mpi_faults', find_program('../tools/local-mpiexec'),
      args: ['1', program],
      env: {'ASAN_OPTIONS': 'detect_leaks=0'}, # MPI itself leaks
      suite: 'mpi', timeout: 120)
  endif
endif

if cc.get_id() == 'clang' and host_machine.system() == 'linux'
  executable('fuzz', 'fuzz.c', link_args: '-fsanitize=fuzzer',
    dependencies: [graphml_dep, ttcme_inside_dep],
    build_by_default: false)
endif

foreach name : with_command and not meson.is_cross_build() ? ['command', 'destinations', 'figures', 'guesses', 'models', 'networks', 'planning', 'report', 'sample'] : []
  test(name,
    executable('test_' + name, 'command/test_' + name + '.c', dependencies: [check_dep, jansson_dep]),
    env: {'TTCME': ttcme_command.full_path()},
    depends: ttcme_command,
    suite: 'command', timeout: 600)
endforeach
