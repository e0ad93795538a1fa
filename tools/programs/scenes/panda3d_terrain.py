"""An island in Panda3D: a compute shader makes the height map, and patches are divided more finely near the camera."""

from direct.showbase.ShowBase import ShowBase
from panda3d import core

PATCHES = 8  # along each side
MAP_SIZE = 128

SETTINGS = """
load-display pandagl
win-size 400 300
audio-library-name null
textures-power-2 none
png-palette false
"""

HEIGHTS = """#version 430
layout(local_size_x = 16, local_size_y = 16) in;
layout(r32f) uniform writeonly image2D heights;
void main() {
    ivec2 texel = ivec2(gl_GlobalInvocationID.xy);
    vec2 place = 2.0 * (vec2(texel) + 0.5) / vec2(imageSize(heights)) - 1.0, wave = 4.0 * place;
    float height = 0.3 * exp(-3.0 * dot(place, place)) - 0.08;
    for (float size = 0.07; size > 0.005; size /= 2.0) {
        height += size * sin(wave.x + 1.0) * cos(wave.y);
        wave = mat2(1.6, 1.2, -1.2, 1.6) * wave;
    }
    imageStore(heights, texel, vec4(height));
}"""

CORNER = """#version 430
in vec4 p3d_Vertex;
out vec2 corner;
void main() { corner = p3d_Vertex.xy; }"""

DETAIL = """#version 430
layout(vertices = 4) out;
uniform mat4 p3d_ModelViewMatrix;
in vec2 corner[];
out vec2 control[];
float level(int from, int to) {
    return 28.0 / length(p3d_ModelViewMatrix * vec4(0.5 * (corner[from] + corner[to]), 0, 1));
}
void main() {
    control[gl_InvocationID] = corner[gl_InvocationID];
    gl_TessLevelOuter = float[](level(0, 3), level(0, 1), level(1, 2), level(2, 3));
    gl_TessLevelInner = float[](level(0, 2), level(0, 2));
}"""

DISPLACE = """#version 430
layout(quads, fractional_even_spacing) in;
uniform mat4 p3d_ModelViewProjectionMatrix;
uniform sampler2D heights;
in vec2 control[];
out vec2 on_map;
void main() {
    vec2 place = mix(control[0], control[2], gl_TessCoord.xy);
    on_map = 0.5 * place + 0.5;
    gl_Position = p3d_ModelViewProjectionMatrix * vec4(place, max(textureLod(heights, on_map, 0.0).r, 0.0), 1);
}"""

GROUND = """#version 430
uniform sampler2D heights;
in vec2 on_map;
out vec4 colour;
void main() {
    vec4 around = textureGather(heights, on_map);
    float height = texture(heights, on_map).r;
    vec3 normal = normalize(vec3(around.x - around.y, around.w - around.x, 2.0 / textureSize(heights, 0).x));
    vec3 land = mix(vec3(0.8, 0.75, 0.5), vec3(0.25, 0.55, 0.2), smoothstep(0.01, 0.05, height));
    land = mix(land, vec3(0.95), smoothstep(0.16, 0.24, height)) * (0.3 + 0.7 * dot(normal, vec3(0.6, -0.48, 0.64)));
    colour = vec4(mix(vec3(0.1, 0.4, 0.7) + 2.0 * height, land, smoothstep(-0.01, 0.01, height)), 1);
}"""


def patch_grid() -> core.GeomNode:
    vertices = core.GeomVertexData("corners", core.GeomVertexFormat.get_v3(), core.Geom.UH_static)
    writer = core.GeomVertexWriter(vertices, "vertex")
    patches = core.GeomPatches(4, core.Geom.UH_static)
    for y in range(PATCHES):
        for x in range(PATCHES):
            for right, up in ((0, 0), (1, 0), (1, 1), (0, 1)):
                writer.add_data3(2 * (x + right) / PATCHES - 1, 2 * (y + up) / PATCHES - 1, 0)
            patches.add_next_vertices(4)
    geometry = core.Geom(vertices)
    geometry.add_primitive(patches)
    node = core.GeomNode("island")
    node.add_geom(geometry)
    return node


core.load_prc_file_data("", SETTINGS)
base = ShowBase()
context = base.win.gsg
print("renderer:", context.driver_renderer)

heights = core.Texture("heights")
heights.setup_2d_texture(MAP_SIZE, MAP_SIZE, core.Texture.T_float, core.Texture.F_r32)
heights.clear_color = (0, 0, 0, 0)
heights.wrap_u = heights.wrap_v = core.SamplerState.WM_clamp
generator = core.NodePath("generator")
generator.set_shader(core.Shader.make_compute(core.Shader.SL_GLSL, HEIGHTS))
generator.set_shader_input("heights", heights)
base.graphics_engine.dispatch_compute((MAP_SIZE // 16, MAP_SIZE // 16, 1), generator.get_attrib(core.ShaderAttrib),
                                      context)
assert base.graphics_engine.extract_texture_data(heights, context)
print(f"answer: summit {max(memoryview(heights.get_ram_image()).cast('f')):.3f}")

island = base.render.attach_new_node(patch_grid())
island.set_shader(core.Shader.make(core.Shader.SL_GLSL, vertex=CORNER, tess_control=DETAIL, tess_evaluation=DISPLACE,
                                   fragment=GROUND))
island.set_shader_input("heights", heights)
base.set_background_color(0.65, 0.8, 0.95)
base.disable_mouse()
base.camLens.set_near_far(0.1, 10)
base.camera.set_pos(0.9, -2.3, 1.1)
base.camera.look_at(0, 0, 0)
for _ in range(2):
    base.graphics_engine.render_frame()
base.win.save_screenshot("island.png")
