<?xml version="1.0" encoding="UTF-8"?>
<!-- The file types that shared-mime-info lacks. It has OBJ, STL and glTF. -->
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-kedge">
    <comment>Kedge session</comment>
    <sub-class-of type="application/zip"/>
    <icon name="kedge"/>
    <glob pattern="*.kedge"/>
  </mime-type>
  <mime-type type="model/obj">
    <!-- TGIF drawings have the same extension, and the desktop's own rule knows only Blender's files. -->
    <magic priority="60">
      <match type="string" offset="0:256" value="OBJ File"/>
      <match type="string" offset="0:1024" value="\nv "/>
      <match type="string" offset="0:1024" value="\nvn "/>
      <match type="string" offset="0" value="v "/>
    </magic>
    <glob pattern="*.obj" weight="60"/>
  </mime-type>
  <mime-type type="model/x-vtk">
    <comment>VTK mesh</comment>
    <glob pattern="*.vtk"/>
    <glob pattern="*.vtp"/>
  </mime-type>
  <mime-type type="model/x-off">
    <comment>OFF mesh</comment>
    <sub-class-of type="text/plain"/>
    <glob pattern="*.off"/>
  </mime-type>
  <mime-type type="model/x-ply">
    <comment>PLY mesh or point cloud</comment>
    <glob pattern="*.ply"/>
  </mime-type>
  <mime-type type="model/x-pcd">
    <comment>PCD point cloud</comment>
    <!-- Photo CD pictures have the same extension. -->
    <magic><match type="string" offset="0" value="# .PCD"/></magic>
    <glob pattern="*.pcd"/>
  </mime-type>
</mime-info>
