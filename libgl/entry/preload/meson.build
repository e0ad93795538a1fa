# The tessera command knows the GL libraries by the same table.
gl_libraries_source = files('gl_libraries.c')

entry_sources += gl_libraries_source + files(
  'elf_file.c',
  'private.c',
)
entry_sources += has_glibc ? files('claim.c', 'dlopen.c') : files('dlopen_musl.c')
