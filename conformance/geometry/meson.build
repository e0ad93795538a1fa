foreach name : ['adjacency', 'layers']
  test('geometry ' + name, executable('geometry_' + name, name + '.c', dependencies: api_test),
    env: test_environment,
    suite: 'geometry',
  )
endforeach
