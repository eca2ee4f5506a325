package meshio

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"fmt"
	"slices"
	"strings"
	"testing"
)

// matWriter builds MAT-files in either byte order, independently of the package's encoder.
type matWriter struct{ order binary.ByteOrder }

func (m matWriter) file(variables ...string) string {
	return pack(m.order, fmt.Sprintf("%-124s", "MATLAB 5.0 MAT-file"), uint16(0x100), uint16('M'<<8|'I'), strings.Join(variables, ""))
}

func (m matWriter) element(kind uint32, data string) string {
	if len(data) > 0 && len(data) <= 4 {
		return pack(m.order, uint32(len(data))<<16|kind, data, make([]byte, 4-len(data)))
	}
	return pack(m.order, kind, uint32(len(data)), data, make([]byte, -len(data)&7))
}

func (m matWriter) array(class uint32, name string, rows, columns int32, content string) string {
	return m.element(14, m.element(6, pack(m.order, class, uint32(0)))+m.element(5, pack(m.order, rows, columns))+m.element(1, name)+content)
}

func (m matWriter) doubles(name string, rows, columns int32, values ...float64) string {
	return m.array(6, name, rows, columns, m.element(9, pack(m.order, values)))
}

// narrowed stores doubles as bytes, as MATLAB does when they fit.
func (m matWriter) narrowed(name string, rows, columns int32, values ...uint8) string {
	return m.array(6, name, rows, columns, m.element(2, string(values)))
}

func (m matWriter) structure(name string, fields []string, values ...string) string {
	var names strings.Builder
	for _, field := range fields {
		names.WriteString(field + strings.Repeat("\x00", 32-len(field)))
	}
	return m.array(2, name, 1, 1, m.element(5, pack(m.order, int32(32)))+m.element(1, names.String())+strings.Join(values, ""))
}

func (m matWriter) compressed(variable string) string {
	var b bytes.Buffer
	w := zlib.NewWriter(&b)
	_, _ = w.Write([]byte(variable))
	_ = w.Close()
	return pack(m.order, uint32(15), uint32(b.Len()), b.Bytes())
}

func (m matWriter) vertices(name string) string {
	return m.doubles(name, 4, 3, 0, 1.5, 0, 0, 0, 0, -2.25, 0, 0, 0, 0, 300)
}

func (m matWriter) faces(name string) string {
	return m.narrowed(name, 4, 3, 1, 1, 2, 3, 2, 4, 4, 4, 3, 2, 3, 1)
}

func (m matWriter) tosca() string {
	return m.structure("surface", []string{"X", "Y", "Z", "TRIV"},
		m.doubles("", 4, 1, 0, 1.5, 0, 0), m.doubles("", 4, 1, 0, 0, -2.25, 0), m.doubles("", 1, 4, 0, 0, 0, 300), m.faces(""))
}

func TestMATLayouts(t *testing.T) {
	for _, m := range []matWriter{{little}, {big}} {
		note := m.array(4, "note", 1, 2, m.element(4, "h\x00i\x00"))
		for name, file := range map[string]string{
			"TOSCA":          m.file(m.tosca()),
			"compressed":     m.file(m.compressed(note), m.compressed(m.tosca())),
			"VERT and TRIV":  m.file(m.structure("M", []string{"n", "TRIV", "VERT"}, m.doubles("", 1, 1, 4), m.faces(""), m.vertices(""))),
			"loose":          m.file(note, m.doubles("z", 1, 1, 3), m.faces("faces"), m.vertices("vertices")),
			"nested":         m.file(m.structure("shape", []string{"surface"}, m.structure("", []string{"V", "F"}, m.vertices(""), m.faces("")))),
			"rows, from 0":   m.file(m.doubles("vertices", 3, 4, 0, 0, 0, 1.5, 0, 0, 0, -2.25, 0, 0, 0, 300), m.narrowed("faces", 3, 4, 0, 1, 2, 0, 3, 1, 1, 3, 2, 2, 3, 0)),
			"an empty field": m.file(m.structure("s", []string{"normals", "VERT", "TRIV"}, m.element(14, ""), m.vertices(""), m.faces(""))),
		} {
			t.Run(fmt.Sprint(name, m.order), func(t *testing.T) { checkGeometry(t, mustRead(t, "a.mat", file), tetrahedron()) })
		}
	}
}

func TestMATRefusals(t *testing.T) {
	m := matWriter{little}
	pair := func(name string) string {
		return m.structure(name, []string{"VERT", "TRIV"}, m.vertices(""), m.faces(""))
	}
	for cause, file := range map[string]string{
		"save(filename, '-v7')":                   "MATLAB 7.3 MAT-file" + strings.Repeat("\x00", 600),
		"Octave's own format":                     "# Created by Octave\n# name: V\n" + pointRows + "# name: F\n1 2 3\n",
		"not a MAT-file of version 5":             pack(little, []int32{0, 4, 3, 0, 2}, "V\x00", make([]float64, 12), "x"),
		"several shapes, M.VERT (4 by 3), N.VERT": m.file(pair("M"), pair("N")),
		"holds weights (2 by 1)":                  m.file(m.doubles("weights", 2, 1, 1, 2)),
		"TRIV, face 1: a face uses vertex 5":      m.file(m.vertices("VERT"), m.narrowed("TRIV", 1, 3, 1, 2, 5)),
		"1.5 is not a vertex number":              m.file(m.vertices("VERT"), m.doubles("TRIV", 1, 3, 1, 2, 1.5)),
		"VERT claims 2000000000 by 3":             m.file(m.doubles("VERT", 2e9, 3, 1, 2, 3)),
		"vectors of one length":                   m.file(m.doubles("X", 2, 1, 1, 2), m.doubles("Y", 1, 1, 1), m.doubles("Z", 2, 1, 1, 2)),
	} {
		path := saved(t, "a.mat", file)
		_, err := ReadShape(path)
		checkRefusal(t, err, path, cause)
	}
}

func TestMATMaps(t *testing.T) {
	m := matWriter{little}
	for name, file := range map[string]string{
		"the only vector": m.file(m.doubles("n", 1, 1, 3), m.narrowed("T12", 1, 3, 3, 1, 2)),
		"named":           m.file(m.doubles("errors", 3, 1, 0.1, 0.2, 0.3), m.narrowed("map", 3, 1, 3, 1, 2)),
		"pairs":           m.file(m.narrowed("c", 3, 2, 3, 2, 1, 2, 1, 3)),
	} {
		got, info, err := ReadMap(saved(t, "m.mat", file), MapOptions{SourceVertices: 3, TargetVertices: 9})
		if err != nil || !slices.Equal(got, []int32{2, 0, 1}) || info.Base != BaseOne {
			t.Errorf("%s: got %v, %v, %v", name, got, info, err)
		}
	}
	path := saved(t, "m.mat", m.file(m.narrowed("T12", 3, 1, 3, 1, 2), m.narrowed("T21", 3, 1, 2, 3, 1)))
	_, _, err := ReadMap(path, MapOptions{SourceVertices: 3, TargetVertices: 3})
	checkRefusal(t, err, path, "T12 (3 by 1), T21 (3 by 1)")
}
