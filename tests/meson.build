cmocka_dep = dependency('cmocka', required: get_option('tests'))
if not cmocka_dep.found()
  subdir_done()
endif

check_dep = declare_dependency(
  include_directories: include_directories('.'),
  dependencies: [cmocka_dep, m_dep, threads_dep],
)

foreach name : ['arguments', 'search']
  test(name,
    executable('test_' + name, 'ttcross/test_' + name + '.c', 'ttcross/box.c',
      dependencies: [check_dep, ttcross_dep]),
    suite: 'ttcross', timeout: 600)
endforeach
