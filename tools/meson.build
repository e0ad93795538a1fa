subdir('tessera')
subdir('packaging')
if wheel
  subdir('python')
elif not get_option('portable')
  subdir('bench')
endif
