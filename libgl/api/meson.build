subdir('state')
subdir('vertex')
subdir('texture')
subdir('pixel')
subdir('program')
subdir('arb')
subdir('es1')

generator_folder = meson.project_source_root() / 'tools' / 'generate'
generator_command = [python, '-B', generator_folder]
generator_sources = []
foreach name : ['__main__', 'commands', 'lists', 'prototypes', 'registry', 'stubs', 'symbols']
  generator_sources += files(generator_folder / name + '.py')
endforeach

generator_inputs = files('/usr/share/khronos-api/gl.xml', 'unregistered.txt')
foreach folder : ['state', 'vertex', 'texture', 'pixel', 'program', 'arb', 'es1']
  generator_inputs += files(folder / 'commands.txt')
endforeach

api_generated = custom_target('commands',
  output: ['commands.h', 'recorders.c'],
  command: [generator_command, 'api', '@OUTDIR@', generator_inputs],
  depend_files: generator_sources,
)
# A target outside `driver` that includes api/context.h lists this among its sources.
commands_header = api_generated[0]

driver_sources += api_generated
driver_sources += files(
  'attrib.c',
  'call.c',
  'context.c',
  'convert.c',
  'debug.c',
  'enable.c',
  'error.c',
  'extensions.c',
  'get.c',
  'get_indexed.c',
  'label.c',
  'list.c',
  'objects.c',
  'strings.c',
  'validate.c',
)
