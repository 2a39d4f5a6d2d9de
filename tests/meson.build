cmocka_dep = dependency('cmocka', required: get_option('tests'))
if not cmocka_dep.found()
  subdir_done()
endif

check_dep = declare_dependency(
  include_directories: [include_directories('.'), public_include],
  # Sanitizers slow the largest cases too much.
  compile_args: '-DSANITIZED=@0@'.format((get_option('b_sanitize') != 'none').to_int()),
  dependencies: [cmocka_dep, m_dep, threads_dep],
)

foreach name : ['arguments', 'interpolate', 'maxvol', 'search', 'tt']
  test(name,
    executable('test_' + name, 'ttcross/test_' + name + '.c', 'ttcross/box.c',
      dependencies: [check_dep, ttcross_dep]),
    suite: 'ttcross', timeout: 600)
endforeach

if not with_ttcme
  subdir_done()
endif

foreach name : ['arrays', 'exact', 'inference', 'reading', 'train_solver']
  test(name,
    executable('test_' + name, 'ttcme/test_' + name + '.c', 'ttcme/epidemic.c',
      dependencies: [check_dep, ttcme_inside_dep]),
    suite: 'ttcme', timeout: 600)
endforeach

foreach name : with_command and not meson.is_cross_build() ? ['command'] : []
  test(name,
    executable('test_' + name, 'command/test_' + name + '.c', dependencies: [check_dep, jansson_dep]),
    env: {'TTCME': ttcme_command.full_path()},
    depends: ttcme_command,
    suite: 'command', timeout: 600)
endforeach
