foreach name : ['base', 'maps']
  test(name, executable(name, name + '.c', dependencies: unit_test), suite: 'core')
endforeach
test('kernel_cache', executable('kernel_cache', 'kernel_cache.c', dependencies: unit_test), suite: 'core', timeout: 600)
