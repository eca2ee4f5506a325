// Package meshio reads and writes shapes, maps and landmarks as people have them.
//
// [ReadShape] takes OFF, OBJ, PLY, STL, glTF, VTK, PCD, FreeSurfer, MATLAB and NumPy
// files, tables of points, and TOSCA's .vert and .tri; [ReadTextured] adds the texture.
// [ReadMap], [ReadTruth] and [ReadLandmarks] take vertex numbers as text, NumPy or
// MATLAB data, [ReadPlaces] takes landmarks as positions, and [ReadValues] a row for
// each vertex. Any file may be gzipped,
// and text may be UTF-8, UTF-16 or UTF-32 with any line end.
//
// Vertices are never reordered or dropped, so their numbers stay the file's own.
// In memory they count from 0, and -1 means no counterpart.
//
// Every error starts with the file's name, and gives the line where there is one.
// Reading takes time and memory in proportion to the file: a header's counts are
// checked against the file's size before anything is allocated. The limits are
// 20 million vertices, 60 million triangles, and 2 GiB packed or unpacked.
//
// All writing is atomic, through [WriteFile].
package meshio
