subdir('tessera')
subdir('packaging')
subdir('bench')
