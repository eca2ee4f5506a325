<?xml version="1.0" encoding="UTF-8"?>
<!-- The file types that shared-mime-info lacks. It has OBJ and STL. -->
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-kedge">
    <comment>Kedge session</comment>
    <sub-class-of type="application/zip"/>
    <icon name="kedge"/>
    <glob pattern="*.kedge"/>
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
