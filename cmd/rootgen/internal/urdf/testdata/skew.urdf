<?xml version="1.0"?>
<!-- Axes whose lengths are irrational, and a frame at 30 degrees. -->
<robot name="skew">
  <link name="floor"/>
  <link name="carriage"/>
  <link name="arm"/>
  <link name="forearm"/>
  <link name="hand"/>
  <joint name="lift" type="prismatic">
    <parent link="floor"/> <child link="carriage"/>
    <origin rpy="0 0 0.5235987755982988"/>
    <axis xyz="0.1234 0.2 0.9719"/>
    <limit lower="-0.5" upper="0.5" effort="50" velocity="2"/>
  </joint>
  <joint name="turn" type="continuous">
    <parent link="carriage"/> <child link="arm"/>
    <origin xyz="0.1 0 0"/>
    <axis xyz="0.707107 0 0.707107"/>
  </joint>
  <joint name="bend" type="continuous">
    <parent link="arm"/> <child link="forearm"/>
    <origin xyz="0 0.4 0"/>
    <axis xyz="-0.31 0.42 -0.853"/>
  </joint>
  <joint name="tip" type="fixed">
    <parent link="forearm"/> <child link="hand"/>
    <origin xyz="0.3 0.1 0"/>
  </joint>
</robot>
