subdir('base')
subdir('formats')
subdir('objects')
subdir('state')
subdir('derive')
subdir('commands')

generator_folder = meson.project_source_root() / 'tools' / 'generate'
generator_command = [python, '-B', generator_folder]
generator_sources = []
foreach name : ['__main__', 'commands', 'dispatch', 'lists', 'prototypes', 'registry', 'stubs', 'symbols', 'vocabulary']
  generator_sources += files(generator_folder / name + '.py')
endforeach

generator_inputs = files(
  get_option('gl_xml'), 'commands/unregistered.txt', '../offer/extensions.def', 'commands/lenient.txt',
)
foreach topic : [
  'arb', 'buffer', 'compute', 'context', 'detour', 'draw', 'es1', 'fixed_function', 'framebuffer', 'get', 'list',
  'pixel', 'program', 'query', 'raster', 'render_mode', 'sync', 'texture', 'transform_feedback', 'vertex_array',
]
  generator_inputs += files('commands' / topic / 'commands.txt')
endforeach

api_generated = custom_target('commands',
  output: ['commands.h', 'dispatch.h', 'recorders.c', 'vocabulary_table.c'],
  command: [generator_command, 'api', '@OUTDIR@', generator_inputs],
  depend_files: generator_sources,
)
# A target outside `driver` that includes api/state/context.h lists this among its sources.
commands_header = [api_generated[0], api_generated[1]]

driver_sources += api_generated
