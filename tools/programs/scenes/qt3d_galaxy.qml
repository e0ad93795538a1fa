// A galaxy in Qt 3D: a compute shader puts the stars on their orbits, in a buffer that instanced spheres then read.

import QtQuick
import QtQuick.Scene3D
import Qt3D.Core
import Qt3D.Extras
import Qt3D.Render

Window {
    id: window

    readonly property int starCount: 1024
    property int frames: 0

    width: 400
    height: 300
    visible: true

    // Qt 3D takes a few frames to load its meshes and shaders.
    onFrameSwapped: {
        if (++frames === 10)
            view.grabToImage(result => Qt.exit(result.saveToFile("galaxy.png") ? 0 : 1))
    }

    component OpenGLTechnique: Technique {
        graphicsApiFilter {
            api: GraphicsApiFilter.OpenGL
            profile: GraphicsApiFilter.CoreProfile
            majorVersion: 4
            minorVersion: 3
        }
    }

    Scene3D {
        id: view

        anchors.fill: parent
        multisample: false

        Entity {
            components: RenderSettings {
                activeFrameGraph: RenderSurfaceSelector {
                    ClearBuffers {
                        buffers: ClearBuffers.ColorDepthBuffer
                        clearColor: "#101028"
                        NoDraw {}
                    }
                    DispatchCompute {}
                    CameraSelector {
                        camera: Camera {
                            position: Qt.vector3d(0, 2.2, 2.8)
                            viewCenter: Qt.vector3d(0, -0.2, 0)
                            fieldOfView: 35
                        }
                        MemoryBarrier { waitFor: MemoryBarrier.VertexAttributeArray }
                    }
                }
            }

            Buffer {
                id: stars
                data: new Float32Array(4 * window.starCount).buffer
            }

            Entity {
                components: [
                    ComputeCommand { workGroupX: window.starCount / 64 },
                    Material {
                        parameters: Parameter { name: "Stars"; value: stars }
                        effect: Effect {
                            techniques: OpenGLTechnique {
                                renderPasses: RenderPass {
                                    shaderProgram: ShaderProgram {
                                        computeShaderCode: `#version 430
layout(local_size_x = 64) in;
layout(std430, binding = 0) buffer Stars { vec4 stars[]; };
void main() {
    uint number = gl_GlobalInvocationID.x;
    vec3 scatter = vec3(number * uvec3(2654435769u, 3242174889u, 2447445414u) >> 16) / 65536.0 - 0.5;
    float radius = 0.05 + 1.3 * float(number) / float(stars.length());
    vec2 place = (number % 2u == 0u ? radius : -radius) * vec2(cos(0.7 * scatter.x), sin(0.7 * scatter.x));
    for (int tick = 0; tick < 100; tick++)
        place = radius * normalize(place + 0.06 * inversesqrt(radius) * vec2(-place.y, place.x));
    stars[number] = vec4(place.x, 0.2 * scatter.y / (1.0 + radius), place.y, radius + 0.3 * scatter.z);
}`
                                    }
                                }
                            }
                        }
                    }
                ]
            }

            Entity {
                components: [
                    GeometryRenderer {
                        instanceCount: window.starCount
                        geometry: SphereGeometry {
                            rings: 5
                            slices: 8
                            radius: 0.025
                            attributes: Attribute {
                                name: "star"
                                buffer: stars
                                vertexSize: 4
                                byteStride: 16
                                divisor: 1
                            }
                        }
                    },
                    Material {
                        effect: Effect {
                            techniques: OpenGLTechnique {
                                renderPasses: RenderPass {
                                    shaderProgram: ShaderProgram {
                                        vertexShaderCode: `#version 430
uniform mat4 mvp;
in vec3 vertexPosition, vertexNormal;
in vec4 star;
out vec3 glow;
void main() {
    glow = mix(vec3(1, 0.8, 0.4), vec3(0.4, 0.6, 1), star.w) * (0.7 + 0.3 * vertexNormal.y);
    gl_Position = mvp * vec4(star.xyz + vertexPosition, 1);
}`
                                        fragmentShaderCode: `#version 430
in vec3 glow;
out vec4 colour;
void main() { colour = vec4(glow, 1); }`
                                    }
                                }
                            }
                        }
                    }
                ]
            }
        }
    }
}
