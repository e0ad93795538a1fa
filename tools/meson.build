subdir('tessera')
subdir('packaging')
