<?xml version="1.0"?>
<!-- Every type of joint, with axes and frames at general angles. -->
<robot name="crane">
  <link name="floor"/>
  <link name="plinth"/>
  <link name="tower"/>
  <link name="boom"/>
  <link name="jib"/>
  <link name="hook"/>
  <joint name="plinth" type="fixed">
    <parent link="floor"/> <child link="plinth"/>
    <origin xyz="0.1 0.2 0.05" rpy="0.1 -0.2 0.3"/>
  </joint>
  <joint name="slew" type="continuous">
    <parent link="plinth"/> <child link="tower"/>
    <origin xyz="0 0 0.4"/>
    <axis xyz="0 0 -1"/>
  </joint>
  <joint name="luff" type="revolute">
    <parent link="tower"/> <child link="boom"/>
    <origin xyz="0.05 0 0.6"/>
    <axis xyz="0 0.6 -0.8"/>
    <limit lower="-1.2" upper="0.9" effort="50" velocity="2"/>
  </joint>
  <joint name="extend" type="prismatic">
    <parent link="boom"/> <child link="jib"/>
    <origin xyz="0.3 0.02 0"/>
    <axis xyz="2 -1 2"/>
    <limit lower="0.05" upper="0.7" effort="50" velocity="2"/>
  </joint>
  <joint name="tip" type="fixed">
    <parent link="jib"/> <child link="hook"/>
    <origin xyz="0.1 0 -0.04"/>
  </joint>
</robot>
