<?xml version="1.0"?>
<!-- A body with two legs of three joints. The hips take the default axis. -->
<robot name="walker">
  <link name="body"/>
  <link name="sensor"/>
  <link name="left_haunch"/>
  <link name="left_thigh"/>
  <link name="left_shank"/>
  <link name="left_foot"/>
  <link name="right_haunch"/>
  <link name="right_thigh"/>
  <link name="right_shank"/>
  <link name="right_foot"/>
  <joint name="imu" type="fixed">
    <parent link="body"/> <child link="sensor"/>
    <origin xyz="0 0 0.05" rpy="0 0 1.5707963267948966"/>
  </joint>
  <joint name="left_hip" type="revolute">
    <parent link="body"/> <child link="left_haunch"/>
    <origin xyz="0.3 0.1 0"/>
    <limit lower="-9.4" upper="9.4" effort="50" velocity="2"/>
  </joint>
  <joint name="left_swing" type="continuous">
    <parent link="left_haunch"/> <child link="left_thigh"/>
    <origin xyz="0.06 0.04 0"/>
    <axis xyz="0 1 0"/>
  </joint>
  <joint name="left_knee" type="revolute">
    <parent link="left_thigh"/> <child link="left_shank"/>
    <origin xyz="0 0.1 -0.24"/>
    <axis xyz="0 1 0"/>
    <limit lower="-2.6" upper="2.6" effort="50" velocity="2"/>
  </joint>
  <joint name="left_ankle" type="fixed">
    <parent link="left_shank"/> <child link="left_foot"/>
    <origin xyz="0.08 0 -0.3"/>
  </joint>
  <joint name="right_hip" type="revolute">
    <parent link="body"/> <child link="right_haunch"/>
    <origin xyz="0.3 -0.1 0"/>
    <limit lower="-9.4" upper="9.4" effort="50" velocity="2"/>
  </joint>
  <joint name="right_swing" type="continuous">
    <parent link="right_haunch"/> <child link="right_thigh"/>
    <origin xyz="0.06 -0.04 0"/>
    <axis xyz="0 1 0"/>
  </joint>
  <joint name="right_knee" type="revolute">
    <parent link="right_thigh"/> <child link="right_shank"/>
    <origin xyz="0 -0.1 -0.24"/>
    <axis xyz="0 1 0"/>
    <limit lower="-2.6" upper="2.6" effort="50" velocity="2"/>
  </joint>
  <joint name="right_ankle" type="fixed">
    <parent link="right_shank"/> <child link="right_foot"/>
    <origin xyz="0.08 0 -0.3"/>
  </joint>
</robot>
