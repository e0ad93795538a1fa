"""An arm over a table, through MuJoCo's colour, depth and segmentation cameras, with shadows and a reflection."""

import mujoco
from OpenGL import GL

import cameras

MODEL = """
<mujoco>
  <visual><quality shadowsize="1024"/></visual>
  <asset>
    <texture type="skybox" builtin="gradient" rgb1=".4 .6 .8" rgb2="0 0 0" width="64" height="64"/>
    <texture name="tiles" type="2d" builtin="checker" rgb1=".2 .3 .4" rgb2=".4 .5 .6" width="128" height="128"/>
    <material name="floor" texture="tiles" texrepeat="4 4" reflectance=".2"/>
  </asset>
  <worldbody>
    <light pos="1 -1 3" dir="-1 1 -3" castshadow="true"/>
    <camera name="front" pos="0 -1.7 1.1" xyaxes="1 0 0 0 .45 .9"/>
    <geom type="plane" size="1.5 1.5 .1" material="floor"/>
    <geom type="cylinder" pos="-.4 0 .05" size=".14 .05" rgba=".3 .3 .3 1"/>
    <body pos="-.4 0 .17">
      <joint axis="0 1 0" stiffness="200" damping="10"/>
      <geom type="capsule" fromto="0 0 0 .15 0 .45" size=".05" rgba=".9 .5 .1 1"/>
      <body pos=".15 0 .45">
        <joint axis="0 1 0" stiffness="40" damping="3"/>
        <geom type="capsule" fromto="0 0 0 .45 0 .05" size=".04" rgba=".9 .9 .9 1"/>
      </body>
    </body>
    <body pos=".3 -.2 .3" euler="0 0 30"><freejoint/><geom type="box" size=".1 .1 .1" rgba=".8 .1 .1 1"/></body>
    <body pos=".6 .2 .3"><freejoint/><geom type="sphere" size=".14" rgba=".1 .7 .2 .6"/></body>
  </worldbody>
</mujoco>
"""

model = mujoco.MjModel.from_xml_string(MODEL)
data = mujoco.MjData(model)
mujoco.mj_step(model, data, 300)

with mujoco.Renderer(model, 300, 400) as renderer:
    renderer.update_scene(data, "front")
    cameras.save_colour(renderer.render())
    renderer.enable_depth_rendering()
    cameras.save_depth(renderer.render(), 1, 4)
    renderer.enable_segmentation_rendering()
    renderer.update_scene(data, "front")
    cameras.save_segments(renderer.render()[..., 0])
    print("renderer:", GL.glGetString(GL.GL_RENDERER).decode())
