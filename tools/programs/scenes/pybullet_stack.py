"""A robot arm beside a stack of boxes in PyBullet's window, through its OpenGL camera, with shadows."""

import numpy as np
import pybullet as bullet
import pybullet_data

import cameras

WIDTH, HEIGHT = 400, 300
NEAR, FAR = 0.5, 10

bullet.connect(bullet.GUI, options=f"--width={WIDTH} --height={HEIGHT}")
bullet.configureDebugVisualizer(bullet.COV_ENABLE_RENDERING, False)
bullet.configureDebugVisualizer(bullet.COV_ENABLE_GUI, False)
bullet.configureDebugVisualizer(lightPosition=(-3, -2, 5), shadowMapResolution=2048)
bullet.setAdditionalSearchPath(pybullet_data.getDataPath())
bullet.setGravity(0, 0, -9.8)
bullet.loadURDF("plane.urdf")
arm = bullet.loadURDF("kuka_iiwa/model.urdf", useFixedBase=True)
for joint, angle in ((1, 0.5), (3, -1.3), (5, 0.8)):
    bullet.resetJointState(arm, joint, angle)
for level in range(3):
    box = bullet.loadURDF("cube_small.urdf", (0.65, 0.02 * level, 0.07 + 0.13 * level), globalScaling=2.5)
    bullet.changeVisualShape(box, -1, rgbaColor=(0.9 - 0.4 * level, 0.3, 0.1 + 0.4 * level, 1))
for _ in range(60):
    bullet.stepSimulation()
bullet.configureDebugVisualizer(bullet.COV_ENABLE_RENDERING, True)

view = bullet.computeViewMatrix((0.9, -1.4, 1), (0.3, 0, 0.35), (0, 0, 1))
projection = bullet.computeProjectionMatrixFOV(45, WIDTH / HEIGHT, NEAR, FAR)
# The window's own thread draws the shadow map, which the first picture may come too soon for.
for _ in range(2):
    colour, depth, segments = bullet.getCameraImage(WIDTH, HEIGHT, view, projection, shadow=True,
                                                    renderer=bullet.ER_BULLET_HARDWARE_OPENGL)[2:]
cameras.save_colour(np.reshape(colour, (HEIGHT, WIDTH, 4)))
cameras.save_depth(FAR * NEAR / (FAR - (FAR - NEAR) * np.reshape(depth, (HEIGHT, WIDTH))), 1, 5)
cameras.save_segments(np.reshape(segments, (HEIGHT, WIDTH)))
bullet.disconnect()
