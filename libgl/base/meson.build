driver_sources += files('arena.c', 'array.c', 'crc32.c', 'decimal.c', 'file.c', 'hash.c', 'log.c', 'machine.c', 'maths.c', 'pool.c', 'settings.c')
