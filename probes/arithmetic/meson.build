# Refuses flags that give up IEEE arithmetic.
#
# Compiled with them, the libraries cannot tell a NaN or an infinity from a number. Linked with
# them, they gain start-up code that changes the arithmetic of the whole process that loads them.
# The flags are found by name, since Meson's own -O0 would hide -Ofast from a test program.
unsafe_flags = [
  '-Ofast',
  '-fapprox-func',
  '-fassociative-math',
  '-ffast-math',
  '-ffinite-math-only',
  '-ffp-model=aggressive',
  '-ffp-model=fast',
  '-fno-honor-infinities',
  '-fno-honor-nans',
  '-fno-signed-zeros',
  '-freciprocal-math',
  '-fsingle-precision-constant',
  '-funsafe-math-optimizations',
  '-mdaz-ftz',
  '-mpc32',
  '-mpc64',
]
foreach place, flags : {
  'CC': cc.cmd_array(),
  'CFLAGS (c_args)': get_option('c_args'),
  'LDFLAGS (c_link_args)': get_option('c_link_args'),
}
  foreach flag : flags
    if flag in unsafe_flags
      error('ttcross needs IEEE arithmetic: remove @0@ from @1@'.format(flag, place))
    endif
  endforeach
endforeach
