# Sets lapack_deps, a BLAS and LAPACK with 32-bit integers, and fortran_runtime, the further
# libraries that their static archives need.
fs = import('fs')

# Candidates are pairs of pkg-config or library names, LAPACK first. The first that links is taken.
blas_name = get_option('blas')
lapack_name = get_option('lapack')
named = blas_name != '' or lapack_name != ''
if not named
  candidates = [['lapack', 'blas'], ['openblas'], ['flexiblas']]
elif blas_name == ''
  candidates = [[lapack_name], [lapack_name, 'blas']]
elif lapack_name == ''
  candidates = [[blas_name]]
else
  candidates = [[lapack_name, blas_name]]
endif

caller = 'void dgemm_(void), dgesvd_(void); int main(void) { dgemm_(); dgesvd_(); }'
lapack_names = []
foreach names : candidates
  lapack_deps = []
  foreach name : names
    library = dependency(name, method: 'pkg-config', required: false)
    lapack_deps += library.found() ? library : cc.find_library(name, required: named)
  endforeach
  if cc.links(caller, dependencies: lapack_deps, name: 'BLAS and LAPACK from ' + ' and '.join(names))
    lapack_names = names
    break
  endif
endforeach
if lapack_names.length() == 0
  error('no BLAS and LAPACK found; name them with -Dblas and -Dlapack')
endif

# Libraries with 64-bit integers have the same symbols, so only running them tells them apart.
library_folders = []
foreach library : lapack_deps
  if library.type_name() == 'pkgconfig'
    folder = library.get_variable(pkgconfig: 'libdir', default_value: '')
    library_folders += folder == '' ? [] : folder
  endif
endforeach
answer = ''
if meson.can_run_host_binaries()
  rpaths = []
  foreach folder : library_folders
    rpaths += '-Wl,-rpath,' + folder
  endforeach
  probe = cc.run(fs.read('integers.c'), args: rpaths, dependencies: lapack_deps,
    name: 'width of the integers of BLAS and LAPACK')
  answer = probe.compiled() ? probe.stdout() : ''
endif
if answer.contains('bits:')
  wide = not answer.contains('bits: 32')
else
  warning('BLAS and LAPACK cannot be run here, so their integers are judged by their names')
  wide = false
  foreach name : lapack_names
    # MKL calls its 32-bit interface lp64, and its 64-bit one ilp64.
    wide = wide or fs.name(name).replace('-lp64', '').replace('_lp64', '').contains('64')
  endforeach
endif
if wide
  error('@0@: 64-bit integers are not supported; name libraries with 32-bit integers by -Dblas and -Dlapack'
    .format(' and '.join(lapack_names)))
endif

# The pkg-config files of BLAS and LAPACK often leave out the run-time library of Fortran.
fortran_runtime = []
if get_option('default_library') != 'shared' and host_machine.system() != 'darwin'
  archives = []
  foreach name : lapack_names
    library = dependency(name, method: 'pkg-config', static: true, required: false)
    archives += library.found() ? library : cc.find_library(name, static: true, required: false)
  endforeach
  foreach runtime : [[], ['-lm'], ['-lgfortran', '-lm'], ['-lgfortran', '-lquadmath', '-lm']]
    if cc.links(caller, args: '-static',
        dependencies: [archives, declare_dependency(link_args: runtime), threads_dep],
        name: ' '.join(['static BLAS and LAPACK'] + runtime))
      fortran_runtime = runtime
      break
    endif
  endforeach
endif
