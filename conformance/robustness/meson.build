sanitized = get_option('b_sanitize') != 'none'
includes = [include_directories('..'), driver_includes]

scenes = static_library('scenes',
  'props.c', 'scenes.c', 'scenes_compute.c', 'scenes_es3.c', 'scenes_fixed.c', 'scenes_geometry.c',
  'scenes_images.c', 'scenes_pipelines.c', 'scenes_programmed.c', 'scenes_samples.c', 'scenes_tessellation.c',
  'scenes_textured.c',
  c_args: api_test_arguments,
  include_directories: includes,
)
trial_arguments = api_test_arguments + ['-DSANITIZED=@0@'.format(sanitized.to_int())]
trial = declare_dependency(
  compile_args: trial_arguments,
  link_with: [
    static_library('trial', 'trial.c', c_args: trial_arguments, include_directories: includes, dependencies: cmocka),
    scenes,
    support,
  ],
  include_directories: includes,
  dependencies: [cmocka, threads],
)

wrapped = [
  'malloc', 'calloc', 'aligned_alloc', 'realloc', 'reallocarray', 'strdup', 'strndup', 'free',
  'mmap64', 'munmap', 'mprotect', 'pthread_create',
]
frail_driver = shared_library('frail', 'frail.c',
  objects: libtessera.extract_all_objects(recursive: false),
  link_with: driver,
  link_whole: unbuilt,
  include_directories: includes,
  dependencies: driver_dependencies,
  link_args: ['-Wl,-Bsymbolic', '-Wl,--wrap=' + ',--wrap='.join(wrapped)],
)

# Meson has malloc fill what it gives, which would touch every page of the largest buffers.
several_threads = test_environment + {'TESSERA_THREADS': '4', 'MALLOC_PERTURB_': '0'}
programs = {}
foreach name, library : {
  'guard_pages': libtessera,
  'guarded_heap': frail_driver,
  'host': libtessera,
  'large_images': libtessera,
  'largest': libtessera,
  'long_runs': frail_driver,
  'out_of_memory': frail_driver,
  'refusals': frail_driver,
  'sharing': libtessera,
  'wild_indices': frail_driver,
}
  programs += {name: executable(name, name + '.c', link_with: library, dependencies: trial)}
  # With one thread the allocations come in a fixed order, so that each gets its turn.
  serial = name == 'out_of_memory'
  environment = serial ? test_environment + {'TESSERA_THREADS': '1'} : several_threads
  suites = serial ? ['robustness', 'serial'] : ['robustness']
  test(name, programs[name], env: environment, suite: suites, timeout: 600)
endforeach

foreach executor : ['avx512', 'avx2', 'portable']
  foreach name : ['guard_pages', 'guarded_heap', 'wild_indices']
    test(name + ' on ' + executor, on_executor,
      args: [executor, programs[name]],
      env: several_threads,
      suite: 'robustness',
      timeout: 600,
    )
  endforeach
endforeach

starved_glx = executable('out_of_memory_glx', 'out_of_memory_glx.c',
  link_with: frail_driver,
  dependencies: [trial, dependency('x11')],
)
test('out_of_memory_glx', python,
  args: [with_xvfb, '-screen', '0', '640x480x24', '--', starved_glx],
  env: several_threads,
  suite: 'robustness',
  timeout: 600,
)

test('unloading', executable('unloading', 'unloading.c', dependencies: [trial, dependency('dl')]),
  args: libtessera,
  env: several_threads,
  suite: 'robustness',
)

draw_scenes = executable('draw_scenes', 'draw_scenes.c',
  c_args: api_test_arguments,
  link_with: [scenes, libtessera],
  include_directories: includes,
  dependencies: [libm, threads],
)
test('same_bytes', python, args: [files('same_bytes.py'), draw_scenes], suite: 'robustness', timeout: 600)

# A sanitizer brings symbols and libraries of its own.
if not sanitized
  test('interface', python,
    args: [files('interface.py'), meson.project_build_root()],
    depends: [libtessera, glx_vendor, tessera_command],
    suite: 'robustness',
  )
endif
