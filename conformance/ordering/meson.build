foreach name : ['attachments']
  test(name, executable(name, name + '.c', dependencies: api_test), env: test_environment, suite: 'ordering')
endforeach
