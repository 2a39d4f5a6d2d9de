ttcme_private = include_directories('.')
ttcme_include = [public_include, base_include, ttcme_private]

# The kernels are built once for each level of processor, and chosen at run time.
kernel_levels = {'0': []}
ttcme_args = []
avx2_args = ['-mavx2', '-mfma'] + wide_vector_args
avx512_args = ['-mavx512f'] + wide_vector_args
if host_machine.cpu_family() == 'x86_64' and cc.has_multi_arguments(avx2_args + avx512_args)
  kernel_levels += {'1': avx2_args, '2': avx512_args}
  ttcme_args += '-DTTMI_X86_KERNELS'
endif

kernel_sources = files(
  'solvers/counts/product.c',
  'solvers/exact/kernel.c',
  'solvers/exact/loops.c',
  'solvers/lanes/bundle.c',
  'solvers/lanes/chain.c',
  'solvers/lanes/filter.c',
  'solvers/lanes/products.c',
  'solvers/lanes/series.c',
  'solvers/lanes/stationary.c',
)
kernel_args = ['-ffp-contract=fast']
if get_option('b_sanitize') != 'none'
  kernel_args += '-DTTMI_SANITIZED'
endif
ttcme_kernels = []
foreach level, flags : kernel_levels
  ttcme_kernels += static_library('ttcme-kernel' + level, kernel_sources,
    c_args: ['-DTTMI_LEVEL=' + level] + kernel_args + flags,
    include_directories: ttcme_include,
    gnu_symbol_visibility: 'hidden',
    pic: true,
  )
endforeach

ttcme_sources = files(
  'estimation.c',
  'fit.c',
  'infer.c',
  'infer_evidence.c',
  'infer_probabilities.c',
  'infer_rounds.c',
  'infer_start.c',
  'inference.c',
  'loglik.c',
  'problem.c',
  'sample.c',
  'series_run.c',
  'simulate.c',
  'simulate_study.c',
  'transition.c',
)
subdir('handles')
subdir('network')
subdir('sampler')
subdir('fit')
subdir('posterior')
subdir('solvers')
subdir('read')
subdir('data')
subdir('model')

ttcme_objects = static_library('ttcme-objects', ttcme_sources,
  c_args: ttcme_args,
  include_directories: ttcme_include,
  dependencies: system_deps,
  gnu_symbol_visibility: 'hidden',
  pic: true,
)

ttcme_map = meson.current_source_dir() / 'ttcme.map'
ttcme_lib = library('ttcme',
  link_whole: [ttcme_objects, base_objects] + ttcme_kernels,
  link_with: ttcross_lib,
  dependencies: system_deps,
  link_args: has_version_scripts ? '-Wl,--version-script=' + ttcme_map : [],
  link_depends: ttcme_map,
  version: meson.project_version(),
  soversion: soversion,
  install_rpath: origin,
  install: true,
)

ttcme_dep = declare_dependency(link_with: ttcme_lib, dependencies: ttcross_dep)
meson.override_dependency('ttcme', ttcme_dep)

# For tests and benchmarks that reach inside.
ttcme_inside_dep = declare_dependency(
  link_with: [ttcme_objects] + ttcme_kernels,
  include_directories: ttcme_private,
  dependencies: ttcross_inside_dep,
)
