package meshio

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"kedge/meshio/internal/text"
	"kedge/meshio/internal/unpack"
)

// Limits on what is read, far above real use.
const (
	maxVertices  = 20_000_000
	maxTriangles = 60_000_000
)

var (
	errEmpty    = errors.New("the file is empty")
	errCutOff   = errors.New("the file is cut off")
	errTooLarge = errors.New("the file holds more than the limit of 2 GiB")
)

// load returns a file's content, unpacked if it is gzipped.
func load(path string) ([]byte, error) {
	data, err := readAll(path)
	if err == nil && bytes.HasPrefix(data, []byte{0x1f, 0x8b}) {
		data, err = unpack.Gzip(data, unpack.Limit(len(data)))
	}
	if err == nil && len(data) == 0 {
		return nil, errEmpty
	}
	return data, err
}

func readAll(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close() //nolint:errcheck // only read
	info, err := file.Stat()
	switch {
	case err != nil:
		return nil, err
	case info.IsDir():
		return nil, errors.New("it is a folder, not a file")
	case info.Size() > unpack.MaxSize:
		return nil, errTooLarge
	}
	content := bytes.NewBuffer(make([]byte, 0, info.Size()+bytes.MinRead))
	n, err := content.ReadFrom(io.LimitReader(file, unpack.MaxSize+1)) // a pipe has no size
	if n > unpack.MaxSize {
		return nil, errTooLarge
	}
	return content.Bytes(), err
}

// inFile puts a file's name before an error, in place of any that the system gave.
func inFile(path string, err error) error {
	if err == nil {
		return nil
	}
	if system, ok := err.(*fs.PathError); ok { //nolint:errorlint // a wrapped one is about another file
		err = system.Err
	}
	return fmt.Errorf("%s: %w", path, err)
}

// extension returns the lower-case extension that stands before any ".gz".
func extension(path string) string {
	return filepath.Ext(strings.TrimSuffix(strings.ToLower(path), ".gz"))
}

// stemOf returns a path without that extension and the ".gz".
func stemOf(path string) string {
	if strings.EqualFold(filepath.Ext(path), ".gz") {
		path = path[:len(path)-len(".gz")]
	}
	return strings.TrimSuffix(path, filepath.Ext(path))
}

// checkClaim refuses a header's count before anything is allocated for it, if
// that many items of at least itemSize bytes do not fit into size bytes.
func checkClaim(count int, items string, itemSize, size, limit int) error {
	switch {
	case count < 0:
		return fmt.Errorf("the header claims %d %s", count, items)
	case itemSize > 0 && count > size/itemSize:
		return fmt.Errorf("the header claims %d %s, but only %d bytes follow: the file is cut off or the header is wrong", count, items, size)
	}
	return checkLimit(count, items, limit)
}

func checkLimit(count int, items string, limit int) error {
	if count > limit {
		return fmt.Errorf("the file has more than the limit of %d %s", limit, items)
	}
	return nil
}

func loadTable(path string) (*text.Table, error) {
	data, err := load(path)
	if err != nil {
		return nil, err
	}
	return decodeTable(data)
}

func decodeTable(data []byte) (*text.Table, error) {
	data, err := text.Decode(data)
	if err != nil {
		return nil, err
	}
	return text.ReadTable(data)
}

func linePlace(table *text.Table) func(row int) string {
	return func(row int) string { return fmt.Sprintf("line %d", table.Line(row)) }
}
