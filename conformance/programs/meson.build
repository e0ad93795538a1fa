test('verdicts on jobs', python, args: ['-B', files('test_verdicts.py')], suite: 'programs')
