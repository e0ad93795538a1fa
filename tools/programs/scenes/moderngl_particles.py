"""A fountain that transform feedback moves, drawn as instanced gems, with trails that a geometry shader makes."""

import moderngl
import numpy as np
from PIL import Image

COUNT = 400
SIZE = (400, 300)

MOVE = """#version 330
in vec3 place, speed;
out vec3 next_place, next_speed;
void main() {
    next_speed = speed - vec3(0, 0.04, 0);
    next_place = place + 0.02 * next_speed;
}"""

CAMERA = """#version 330
layout(std140) uniform Camera { vec4 eye; vec2 zoom; };
vec4 project(vec3 place) {
    vec3 p = place - eye.xyz;
    return vec4(p.xy * zoom, -1.02 * p.z - 0.2, -p.z);
}"""

GEM = CAMERA + """
in vec3 corner, place;
out Surface { vec3 place; flat vec3 colour; } surface;
void main() {
    surface.place = place + 0.06 * corner;
    surface.colour = 0.6 + 0.4 * cos(gl_InstanceID * 0.1 + vec3(0, 2, 4));
    gl_Position = project(surface.place);
}"""

FACETS = """#version 330
in Surface { vec3 place; flat vec3 colour; } surface;
out vec4 colour;
void main() {
    vec3 normal = normalize(cross(dFdx(surface.place), dFdy(surface.place)));
    colour = vec4(surface.colour * (0.3 + 0.7 * max(dot(normal, vec3(0.48, 0.6, 0.64)), 0.0)), 1);
}"""

PARTICLE = """#version 330
in vec3 place, speed;
out vec3 head, tail;
void main() { head = place; tail = place - 0.25 * speed; }"""

TRAIL = CAMERA + """
layout(points) in;
layout(triangle_strip, max_vertices = 3) out;
in vec3 head[], tail[];
out float heat;
void main() {
    vec3 side = 0.02 * normalize(cross(head[0] - tail[0], vec3(0, 0, 1)));
    heat = 1.0; gl_Position = project(head[0] - side); EmitVertex();
    heat = 1.0; gl_Position = project(head[0] + side); EmitVertex();
    heat = 0.0; gl_Position = project(tail[0]); EmitVertex();
}"""

GLOW = """#version 330
in float heat;
out vec4 colour;
void main() { colour = vec4(1, 0.7, 0.3, 0.6 * heat); }"""

gl = moderngl.create_context(standalone=True, backend="egl", require=330)
print("renderer:", gl.info["GL_RENDERER"])
target = gl.simple_framebuffer(SIZE, samples=4)
target.use()

turn, reach = np.arange(COUNT) * 2.4, np.sqrt(np.linspace(0.01, 1, COUNT))
particles = np.zeros((COUNT, 6), "f4")
particles[:, 3:] = np.column_stack((1.6 * reach * np.cos(turn), 3.3 - 2.4 * reach ** 2, reach * np.sin(turn)))
state, spare = gl.buffer(particles), gl.buffer(reserve=particles.nbytes)
move = gl.program(vertex_shader=MOVE, varyings=["next_place", "next_speed"])
query = gl.query(primitives=True)
with query:
    for _ in range(50):
        gl.vertex_array(move, [(state, "3f 3f", "place", "speed")]).transform(spare, moderngl.POINTS)
        state, spare = spare, state
print("answer: moved", query.primitives)
print(f"answer: mean height {np.frombuffer(state.read(), 'f4')[1::6].mean():.3f}")

target.clear(0.05, 0.05, 0.12, 1)
camera = gl.buffer(np.array([0, 1, 4, 1, 1.65, 2.2, 0, 0], "f4"))
camera.bind_to_uniform_block(0)
gl.enable(moderngl.DEPTH_TEST | moderngl.BLEND)
octahedron = np.array([np.diag((x, y, z)) for x in (-1, 1) for y in (-1, 1) for z in (-1, 1)], "f4")
gl.vertex_array(gl.program(vertex_shader=GEM, fragment_shader=FACETS),
                [(gl.buffer(octahedron), "3f", "corner"), (state, "3f 12x/i", "place")]).render(instances=COUNT)
gl.vertex_array(gl.program(vertex_shader=PARTICLE, geometry_shader=TRAIL, fragment_shader=GLOW),
                [(state, "3f 3f", "place", "speed")]).render(moderngl.POINTS)
resolved = gl.simple_framebuffer(SIZE)
gl.copy_framebuffer(resolved, target)
Image.frombytes("RGB", SIZE, resolved.read(), "raw", "RGB", 0, -1).save("fountain.png")
assert gl.error == "GL_NO_ERROR"
