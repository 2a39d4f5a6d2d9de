# Sets mpi_dep, and with_mpi if it was found.
#
# The compiler wrapper is asked first, since it is what programs will be compiled with. Meson 1.0
# knows only Open MPI, and takes it even if the wrapper belongs to another MPI.
with_mpi = false
if get_option('mpi').disabled()
  subdir_done()
endif

wrapper_name = get_option('mpicc')
printenv = find_program('printenv', native: true, required: false)
if wrapper_name == '' and printenv.found()
  wrapper_name = run_command(printenv, 'MPICC', check: false).stdout().strip()
endif
named = wrapper_name != ''

candidates = []
if named or not meson.is_cross_build()
  wrapper = find_program(named ? wrapper_name : 'mpicc', required: named)
  if wrapper.found()
    compile_args = []
    link_args = []
    foreach word : run_command(wrapper, '-show', check: false).stdout().split()
      # Some wrappers quote their paths.
      flag = word.replace('"', '')
      if flag.startswith('-I')
        compile_args += '-isystem' + flag.substring(2)
      elif flag.startswith('-D')
        compile_args += flag
      elif flag.startswith('-L') or flag.startswith('-l') or flag.startswith('-Wl,') or flag == '-pthread'
        link_args += flag
      endif
    endforeach
    candidates += declare_dependency(compile_args: compile_args, link_args: link_args)
  endif
endif
if not named
  candidates += [
    dependency('mpi', language: 'c', required: false, include_type: 'system'),
    dependency('mpich', method: 'pkg-config', required: false, include_type: 'system'),
    declare_dependency(), # the compiler may bring MPI itself
  ]
endif

caller = '#include <mpi.h>\nint main(void) { return MPI_Barrier(MPI_COMM_WORLD); }'
foreach candidate : candidates
  if candidate.found() and cc.links(caller, dependencies: candidate, name: 'MPI')
    mpi_dep = candidate
    with_mpi = true
    break
  endif
endforeach

if named and not with_mpi
  error('the flags from `@0@ -show` do not link an MPI program'.format(wrapper_name))
elif get_option('mpi').enabled() and not with_mpi
  error('no MPI found; name its compiler wrapper with -Dmpicc')
endif
