<?xml version="1.0"?>
<!-- Seven joints, with a spherical shoulder and offsets at the elbow and the wrist. -->
<robot name="seven">
  <link name="foot"/>
  <link name="l1"/>
  <link name="l2"/>
  <link name="l3"/>
  <link name="l4"/>
  <link name="l5"/>
  <link name="l6"/>
  <link name="l7"/>
  <link name="hand"/>
  <joint name="j1" type="revolute">
    <parent link="foot"/> <child link="l1"/>
    <origin xyz="0 0 0.3"/>
    <axis xyz="0 0 1"/>
    <limit lower="-2.9" upper="2.9" effort="50" velocity="2"/>
  </joint>
  <joint name="j2" type="revolute">
    <parent link="l1"/> <child link="l2"/>
    <origin rpy="-1.5707963267948966 0 0"/>
    <axis xyz="0 0 1"/>
    <limit lower="-1.8" upper="1.8" effort="50" velocity="2"/>
  </joint>
  <joint name="j3" type="revolute">
    <parent link="l2"/> <child link="l3"/>
    <origin xyz="0 -0.35 0" rpy="1.5707963267948966 0 0"/>
    <axis xyz="0 0 1"/>
    <limit lower="-2.9" upper="2.9" effort="50" velocity="2"/>
  </joint>
  <joint name="j4" type="revolute">
    <parent link="l3"/> <child link="l4"/>
    <origin xyz="0.07 0 0" rpy="1.5707963267948966 0 0"/>
    <axis xyz="0 0 1"/>
    <limit lower="-3" upper="-0.1" effort="50" velocity="2"/>
  </joint>
  <joint name="j5" type="revolute">
    <parent link="l4"/> <child link="l5"/>
    <origin xyz="-0.07 0.4 0" rpy="-1.5707963267948966 0 0"/>
    <axis xyz="0 0 1"/>
    <limit lower="-2.9" upper="2.9" effort="50" velocity="2"/>
  </joint>
  <joint name="j6" type="revolute">
    <parent link="l5"/> <child link="l6"/>
    <origin rpy="1.5707963267948966 0 0"/>
    <axis xyz="0 0 1"/>
    <limit lower="0" upper="3.7" effort="50" velocity="2"/>
  </joint>
  <joint name="j7" type="revolute">
    <parent link="l6"/> <child link="l7"/>
    <origin xyz="0.09 0 0" rpy="1.5707963267948966 0 0"/>
    <axis xyz="0 0 1"/>
    <limit lower="-2.9" upper="2.9" effort="50" velocity="2"/>
  </joint>
  <joint name="mount" type="fixed">
    <parent link="l7"/> <child link="hand"/>
    <origin xyz="0 0 0.1"/>
  </joint>
</robot>
