driver_includes = include_directories('.', '../include')

# Each folder adds to these. A source in simd_sources is compiled once for each instruction set (base/simd.h).
driver_sources = []
simd_sources = []
driver_dependencies = [libm, threads]

subdir('base')
subdir('format')
subdir('ir')
subdir('kernels')
subdir('core')
subdir('offer')
subdir('glsl')
subdir('arbprog')
subdir('api')
subdir('winsys')

simd_flags = {'baseline': []}
if host_machine.cpu_family() == 'x86_64'
  avx2_flags = ['-mavx2', '-mfma', '-mf16c', '-mbmi', '-mbmi2', '-mprfchw']
  simd_flags += {
    'avx2': avx2_flags,
    'avx512': avx2_flags + ['-mavx512f', '-mavx512bw', '-mavx512dq', '-mavx512vl'],
  }
endif

simd_libraries = []
foreach name, flags : simd_flags
  simd_libraries += static_library('simd_' + name, simd_sources,
    c_args: flags + ['-DSIMD_TARGET=' + name],
    include_directories: driver_includes,
    gnu_symbol_visibility: 'hidden',
  )
endforeach

# Everything below the exported symbols. Unit tests link it directly.
driver = static_library('driver', driver_sources,
  link_whole: simd_libraries,
  include_directories: driver_includes,
  dependencies: driver_dependencies,
  gnu_symbol_visibility: 'hidden',
)

subdir('entry')
