foreach name : ['base', 'maps']
  test(name, executable(name, name + '.c', dependencies: unit_test), suite: 'core')
endforeach
