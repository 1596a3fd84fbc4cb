<?xml version="1.0"?>
<!-- Joints that mimic others: along the chain, and from a motor beside it. -->
<robot name="finger">
  <link name="palm"/>
  <link name="rotor"/>
  <link name="slide"/>
  <link name="post"/>
  <link name="knuckle"/>
  <link name="first"/>
  <link name="second"/>
  <link name="tip"/>
  <joint name="motor" type="revolute">
    <parent link="palm"/> <child link="rotor"/>
    <axis xyz="0 0 1"/>
    <limit lower="-1" upper="1" effort="50" velocity="2"/>
  </joint>
  <joint name="rail" type="prismatic">
    <parent link="palm"/> <child link="slide"/>
    <axis xyz="0 0 1"/>
    <limit lower="0" upper="0.2" effort="50" velocity="2"/>
  </joint>
  <joint name="telescope" type="prismatic">
    <parent link="slide"/> <child link="post"/>
    <axis xyz="0 0 1"/>
    <limit lower="0" upper="0.1" effort="50" velocity="2"/>
    <mimic joint="rail" multiplier="0.5" offset="0.01"/>
  </joint>
  <joint name="spread" type="revolute">
    <parent link="post"/> <child link="knuckle"/>
    <origin xyz="0.02 0 0"/>
    <axis xyz="0 0 1"/>
    <limit lower="-0.8" upper="1.5" effort="50" velocity="2"/>
    <mimic joint="motor" multiplier="-1"/>
  </joint>
  <joint name="curl" type="revolute">
    <parent link="knuckle"/> <child link="first"/>
    <origin xyz="0.03 0 0"/>
    <axis xyz="0 1 0"/>
    <limit lower="0" upper="1.2" effort="50" velocity="2"/>
  </joint>
  <joint name="follow" type="revolute">
    <parent link="first"/> <child link="second"/>
    <origin xyz="0.05 0 0"/>
    <axis xyz="0 1 0"/>
    <limit lower="0" upper="2" effort="50" velocity="2"/>
    <mimic joint="curl" multiplier="2" offset="0.2"/>
  </joint>
  <joint name="nail" type="fixed">
    <parent link="second"/> <child link="tip"/>
    <origin xyz="0.04 0 0"/>
  </joint>
</robot>
