# Sets has_version_scripts: whether the linker can give versions to exported symbols.
has_version_scripts = cc.has_link_argument(
  '-Wl,--version-script=' + meson.current_source_dir() / 'probe.map')

# Where symbols have versions, programs built against another copy of the library ask for them.
symbols_have_versions = host_machine.system() in ['linux', 'freebsd']
if symbols_have_versions and not has_version_scripts and get_option('default_library') != 'static'
  error('the linker does not take --version-script; choose another, or -Ddefault_library=static')
endif
