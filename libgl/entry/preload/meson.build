# The tessera command knows the GL libraries by the same table.
gl_libraries_source = files('gl_libraries.c')

entry_sources += gl_libraries_source + files(
  'claim.c',
  'dlopen.c',
  'elf_file.c',
  'private.c',
)
