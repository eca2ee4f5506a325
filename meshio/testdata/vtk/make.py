"""Writes this folder's files with VTK itself (9.1): an octahedron in each of its encodings."""
import vtk

corners = [(1, 0, 0), (-1, 0, 0), (0, 1, 0), (0, -1, 0), (0, 0, 1), (0, 0, -1)]
faces = [(0, 2, 4), (2, 1, 4), (1, 3, 4), (3, 0, 4), (2, 0, 5), (1, 2, 5), (3, 1, 5), (0, 3, 5)]
mesh, points, cells = vtk.vtkPolyData(), vtk.vtkPoints(), vtk.vtkCellArray()
colours, space = vtk.vtkUnsignedCharArray(), vtk.vtkStringArray()
colours.SetName("RGB")
colours.SetNumberOfComponents(3)
for i, corner in enumerate(corners):
    points.InsertNextPoint(corner)
    colours.InsertNextTuple3(255, 51 * i, 0)
for face in faces:
    cells.InsertNextCell(3, face)
space.SetName("SPACE")
space.InsertNextValue("RAS")
mesh.SetPoints(points)
mesh.SetPolys(cells)
mesh.GetPointData().SetScalars(colours)
mesh.GetFieldData().AddArray(space)
points.GetData().GetRange(-1)  # which makes the writers add metadata


def write(writer, name, data=mesh, **settings):
    writer.SetInputData(data)
    writer.SetFileName(name)
    for key, value in settings.items():
        getattr(writer, "Set" + key)(value)
    writer.Write()


for version in 42, 51:
    for kind, name in (1, "ascii"), (2, "binary"):
        write(vtk.vtkPolyDataWriter(), f"{name}-{version}.vtk", FileVersion=version, FileType=kind, Header="SPACE=RAS")
xml = vtk.vtkXMLPolyDataWriter
write(xml(), "ascii.vtp", DataMode=0)
write(xml(), "inline.vtp", DataMode=1, CompressorType=0)
write(xml(), "inline-zlib-64.vtp", DataMode=1, HeaderType=64, BlockSize=32)
write(xml(), "appended-zlib.vtp")
write(xml(), "raw-big-endian.vtp", EncodeAppendedData=0, CompressorType=0, ByteOrder=0)
write(xml(), "raw-lz4.vtp", EncodeAppendedData=0, CompressorType=2)

solid = vtk.vtkUnstructuredGrid()
solid.SetPoints(points)
for a, b in (0, 2), (2, 1), (1, 3), (3, 0):
    solid.InsertNextCell(vtk.VTK_TETRA, 4, (a, b, 5, 4))
write(vtk.vtkUnstructuredGridWriter(), "solid.vtk", solid, FileType=2)
write(vtk.vtkXMLUnstructuredGridWriter(), "solid.vtu", solid)
