foreach name : ['arrays', 'begin_end', 'buffers', 'capture', 'es3', 'evaluators', 'lists', 'transform_feedback']
  test('vertex ' + name, executable(name, name + '.c', dependencies: api_test), env: test_environment)
endforeach
