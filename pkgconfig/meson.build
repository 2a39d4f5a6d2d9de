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
