<?xml version="1.0"?>
<!-- Six joints with a spherical wrist, with right angles rounded and noise in the offsets. -->
<robot name="six">
  <link name="base"/>
  <link name="turret"/>
  <link name="upper_arm"/>
  <link name="forearm"/>
  <link name="cuff"/>
  <link name="wrist"/>
  <link name="flange"/>
  <link name="tool"/>
  <joint name="waist" type="revolute">
    <parent link="base"/> <child link="turret"/>
    <origin xyz="0 0 0.4"/>
    <axis xyz="0 0 1"/>
    <limit lower="-3.1416" upper="3.1416" effort="50" velocity="2"/>
  </joint>
  <joint name="shoulder" type="revolute">
    <parent link="turret"/> <child link="upper_arm"/>
    <origin xyz="0.1 0 1.9e-11" rpy="-1.5708 0 0"/>
    <axis xyz="0 0 1"/>
    <limit lower="-2.4" upper="0.6" effort="50" velocity="2"/>
  </joint>
  <joint name="elbow" type="revolute">
    <parent link="upper_arm"/> <child link="forearm"/>
    <origin xyz="0.6 0 0"/>
    <axis xyz="0 0 1"/>
    <limit lower="-2.5" upper="2.5" effort="50" velocity="2"/>
  </joint>
  <joint name="roll" type="continuous">
    <parent link="forearm"/> <child link="cuff"/>
    <origin xyz="0.5 0 0" rpy="0 1.570796325 0"/>
    <axis xyz="0 0 1"/>
  </joint>
  <joint name="pitch" type="revolute">
    <parent link="cuff"/> <child link="wrist"/>
    <origin rpy="0 -1.5708 0"/>
    <axis xyz="0 6.1e-17 1"/>
    <limit lower="-2.1" upper="2.1" effort="50" velocity="2"/>
  </joint>
  <joint name="twist" type="continuous">
    <parent link="wrist"/> <child link="flange"/>
    <origin xyz="0.08 0 0"/>
  </joint>
  <joint name="mount" type="fixed">
    <parent link="flange"/> <child link="tool"/>
    <origin xyz="0.1 0 0" rpy="0 1.57 0"/>
  </joint>
</robot>
