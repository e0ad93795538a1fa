test('scope of a piglit list', python, args: ['-B', files('test_scope.py')], suite: 'piglit')
