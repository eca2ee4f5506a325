package vtk

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"

	"kedge/meshio/internal/unpack"
)

// IsXML reports whether data starts as an XML file of VTK does.
func IsXML(data []byte) bool {
	const headSize = 1024
	head := bytes.TrimSpace(data[:min(len(data), headSize)])
	return bytes.HasPrefix(head, []byte("<")) && bytes.Contains(head, []byte("<VTKFile"))
}

type xmlFile struct {
	Type       string    `xml:"type,attr"`
	ByteOrder  string    `xml:"byte_order,attr"`
	HeaderType string    `xml:"header_type,attr"`
	Compressor string    `xml:"compressor,attr"`
	PolyData   xmlPieces `xml:"PolyData"`
	Grid       xmlPieces `xml:"UnstructuredGrid"`
	Appended   struct {
		Encoding string `xml:"encoding,attr"`
	} `xml:"AppendedData"`

	appended []byte
	// budget is what the arrays may still take, in bytes.
	budget int
}

type xmlPieces struct {
	Fields []xmlArray `xml:"FieldData>Array"`
	Pieces []xmlPiece `xml:"Piece"`
}

type xmlPiece struct {
	Points     int        `xml:"NumberOfPoints,attr"`
	PolyCount  int        `xml:"NumberOfPolys,attr"`
	StripCount int        `xml:"NumberOfStrips,attr"`
	CellCount  int        `xml:"NumberOfCells,attr"`
	Positions  []xmlArray `xml:"Points>DataArray"`
	PointData  []xmlArray `xml:"PointData>DataArray"`
	Polys      []xmlArray `xml:"Polys>DataArray"`
	Strips     []xmlArray `xml:"Strips>DataArray"`
	Cells      []xmlArray `xml:"Cells>DataArray"`
}

// ReadXML reads a .vtp or .vtu file: as text, inline or appended, raw or in base64, plain or compressed.
func ReadXML(data []byte) (*DataSet, error) {
	file := &xmlFile{budget: unpack.Limit(len(data))}
	// Appended data may be raw, which is no XML.
	if start := bytes.Index(data, []byte("<AppendedData")); start >= 0 {
		tag, appended, found := bytes.Cut(data[start:], []byte("_"))
		if !found {
			return nil, errors.New("the appended data is cut off")
		}
		end := start + len(tag)
		data, file.appended = append(data[:end:end], "</AppendedData></VTKFile>"...), appended
	}
	// Each element becomes a record many times its size.
	const mostElements = 200_000
	if bytes.Count(data, []byte("<")) > mostElements {
		return nil, fmt.Errorf("the file has more than the limit of %d XML tags", mostElements)
	}
	decoder := xml.NewDecoder(bytes.NewReader(data))
	decoder.CharsetReader = func(_ string, input io.Reader) (io.Reader, error) { return input, nil } // all that is read is ASCII
	if err := decoder.Decode(file); err != nil {
		return nil, fmt.Errorf("the VTK file is cut off or damaged: %w", err)
	}
	content, known := map[string]xmlPieces{"PolyData": file.PolyData, "UnstructuredGrid": file.Grid}[file.Type]
	if !known {
		return nil, errDataSet(file.Type)
	}
	set := &DataSet{Space: file.space(content.Fields)}
	for _, p := range content.Pieces {
		piece, err := file.piece(p)
		if err != nil {
			return nil, err
		}
		set.Pieces = append(set.Pieces, piece)
	}
	return set, nil
}

func (f *xmlFile) space(fields []xmlArray) string {
	const length = len("LPS")
	for _, field := range fields {
		if field.Name != "SPACE" {
			continue
		}
		if letters, err := f.array(field); err == nil && letters.Len() >= length {
			return string([]byte{byte(letters.At(0)), byte(letters.At(1)), byte(letters.At(2))})
		}
	}
	return ""
}

func (f *xmlFile) piece(p xmlPiece) (piece Piece, err error) {
	if p.Points == 0 {
		return piece, nil
	}
	if len(p.Positions) == 0 {
		return piece, errors.New("a piece has no Points")
	}
	piece.Points, err = f.array(p.Positions[0])
	if err != nil {
		return piece, fmt.Errorf("the points: %w", err)
	}
	if piece.Points.Len()%3 != 0 || piece.Points.Len()/3 != p.Points {
		return piece, fmt.Errorf("the header claims %d points, but there are %d coordinates", p.Points, piece.Points.Len())
	}
	for _, list := range []struct {
		kind   CellType
		count  int
		arrays []xmlArray
	}{{Polygon, p.PolyCount, p.Polys}, {Strip, p.StripCount, p.Strips}, {0, p.CellCount, p.Cells}} {
		if list.count == 0 && len(list.arrays) == 0 {
			continue
		}
		cells, err := f.cells(list.kind, list.count, list.arrays)
		if err != nil {
			return piece, err
		}
		piece.Cells = append(piece.Cells, cells)
	}
	for _, a := range p.PointData {
		if a.Type == "UInt8" && (a.Components == 3 || a.Components == 4) {
			if colors, err := f.array(a); err == nil {
				piece.Colors, piece.Channels = colors, a.Components
				break
			}
		}
	}
	piece.HasData = len(p.PointData) > min(piece.Channels, 1)
	return piece, nil
}

func (f *xmlFile) cells(kind CellType, count int, arrays []xmlArray) (cells Cells, err error) {
	cells.Type = kind
	for _, a := range arrays {
		into := map[string]*Array{"connectivity": &cells.Corners, "offsets": &cells.Ends, "types": &cells.Types}[strings.ToLower(a.Name)]
		if into == nil {
			continue
		}
		*into, err = f.array(a)
		if err != nil {
			return cells, fmt.Errorf("the cells' %s: %w", a.Name, err)
		}
	}
	if cells.Ends.Len() != count || count == 0 && cells.Corners.Len() > 0 {
		return cells, fmt.Errorf("the header claims %d cells, but there are %d offsets and %d corners", count, cells.Ends.Len(), cells.Corners.Len())
	}
	return cells, nil
}
