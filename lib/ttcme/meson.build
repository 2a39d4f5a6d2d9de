ttcme_private = include_directories('.')
ttcme_include = [public_include, ttcross_private, ttcme_private]

# The kernel is built once for each level of processor, and chosen at run time.
kernel_levels = {'0': []}
ttcme_args = []
if host_machine.cpu_family() == 'x86_64' and cc.has_multi_arguments('-mavx2', '-mfma', '-mavx512f')
  kernel_levels += {'1': ['-mavx2', '-mfma'], '2': ['-mavx512f']}
  ttcme_args += '-DTTMI_X86_KERNELS'
endif

ttcme_kernels = []
foreach level, flags : kernel_levels
  ttcme_kernels += static_library('ttcme-kernel' + level, 'solvers/exact/kernel.c',
    c_args: ['-DTTMI_LEVEL=' + level, '-ffp-contract=fast'] + flags,
    include_directories: ttcme_include,
    gnu_symbol_visibility: 'hidden',
    pic: true,
  )
endforeach

ttcme_objects = static_library('ttcme-objects',
  'data/calendar.c',
  'data/catalogue.c',
  'data/data.c',
  'data/read/cells.c',
  'data/read/format.c',
  'data/read/links.c',
  'data/read/named_links.c',
  'data/read/oddities.c',
  'data/read/sheet.c',
  'data/read/snapshots.c',
  'data/read/table.c',
  'data/read/text.c',
  'data/read/times.c',
  'data/tally.c',
  'inference/guide.c',
  'inference/infer.c',
  'inference/notes.c',
  'inference/options.c',
  'inference/polish.c',
  'inference/posterior.c',
  'inference/problem.c',
  'inference/rates.c',
  'inference/relax.c',
  'inference/result.c',
  'inference/rewire.c',
  'inference/score.c',
  'inference/scorer.c',
  'inference/screen.c',
  'inference/search.c',
  'inference/trails.c',
  'inference/transition.c',
  'model/model.c',
  'model/network.c',
  'model/simulate.c',
  'solvers/approx/approx.c',
  'solvers/approx/chances.c',
  'solvers/approx/terms.c',
  'solvers/exact/chain.c',
  'solvers/exact/dispatch.c',
  'solvers/exact/exact.c',
  'solvers/exact/filter.c',
  'solvers/exact/propagate.c',
  'solvers/exact/pruned.c',
  'solvers/likelihood.c',
  'solvers/records.c',
  'solvers/tt/amen.c',
  'solvers/tt/generator.c',
  'solvers/tt/gmres.c',
  'solvers/tt/order.c',
  'solvers/tt/propagator.c',
  'solvers/tt/starts.c',
  'solvers/tt/tamen.c',
  'solvers/tt/tt.c',
  c_args: ttcme_args,
  include_directories: ttcme_include,
  dependencies: ttcross_system_deps,
  gnu_symbol_visibility: 'hidden',
  pic: true,
)

ttcme_map = meson.current_source_dir() / 'ttcme.map'
ttcme_lib = library('ttcme',
  link_whole: [ttcme_objects, ttcross_common] + ttcme_kernels,
  link_with: ttcross_lib,
  dependencies: ttcross_system_deps,
  link_args: cc.get_supported_link_arguments('-Wl,--version-script=' + ttcme_map),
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
