# Built here so that the compilers and the linter see them; tests/installed.sh runs them.
foreach name : ['maximize', 'tune']
  executable(name, name + '.c', dependencies: [ttcross_dep, m_dep])
endforeach
