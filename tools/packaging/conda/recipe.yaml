# Build it with: rattler-build build --recipe tools/packaging/conda --channel conda-forge --output-dir build/conda
package:
  name: tessera-gl
  version: 0.2.0

source:
  - path: ../../..
  # conda-forge has no package of Khronos's registry.
  - path: ${{ env.get("TESSERA_GL_XML", default="/usr/share/khronos-api/gl.xml") }}
    file_name: gl.xml

build:
  script: python -m pip install . --no-deps --no-index --no-build-isolation -Csetup-args=-Dgl_xml="$PWD/gl.xml"
  dynamic_linking:
    # The driver is found relative to the libraries that stand in for the standard ones.
    rpath_allowlist: ["**/tessera/native/**"]

requirements:
  build:
    - ${{ compiler("c") }}
    - ${{ stdlib("c") }}
    - ninja
    - pkg-config
  host:
    - python
    - pip
    - meson-python
    - libpng
    - zlib
    # Only for their headers. Later versions of Mesa have no GL/osmesa.h.
    - libegl-devel
    - libgl-devel
    - libglvnd-devel
    - libglx-devel
    - mesalib <25.1
    - spirv-headers
    - xorg-libx11
    - xorg-xorgproto
  ignore_run_exports:
    from_package: [libegl-devel, libgl-devel, libglvnd-devel, libglx-devel, mesalib, spirv-headers, xorg-libx11, zlib]
  run:
    - python

tests:
  - script:
      - tessera info
      - test "$(tessera --version)" = "tessera $PKG_VERSION"
      - python -c "import tessera; tessera.activate(); assert tessera.info().active"

about:
  summary: A software OpenGL driver, for rendering without a GPU or a display
  license: MIT
  license_file: LICENSE
