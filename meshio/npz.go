package meshio

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"path"
	"strings"

	"kedge/meshio/internal/matfile"
	"kedge/meshio/internal/npy"
	"kedge/meshio/internal/unpack"
)

const zipMagic = "PK\x03\x04"

func isZIP(data []byte) bool { return bytes.HasPrefix(data, []byte(zipMagic)) }

// npzVariables returns the vectors and matrices of numbers in a NumPy archive, and passes over all else.
func npzVariables(data []byte) (matVariables, error) {
	const mostArrays = 10000
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, errors.New("the ZIP archive is cut off or damaged")
	}
	var (
		variables matVariables
		arrays    int
	)
	budget := uint64(unpack.Limit(len(data)))
	for _, file := range archive.File {
		name, isArray := strings.CutSuffix(path.Base(file.Name), ".npy")
		if !isArray {
			continue
		}
		arrays++
		if err := checkLimit(arrays, "arrays", mostArrays); err != nil {
			return nil, err
		}
		if file.UncompressedSize64 > budget {
			return nil, unpack.ErrTooLarge
		}
		budget -= file.UncompressedSize64
		content, err := unzip(file)
		if err != nil || !npy.Is(content) {
			return nil, fmt.Errorf("the array %.60q is cut off or damaged", name)
		}
		m, err := npy.Read(content)
		if err == nil {
			variables = append(variables, matfile.Variable{Name: strings.Map(printable, name), Matrix: m})
		} else if !errors.Is(err, npy.ErrNoMatrix) {
			return nil, fmt.Errorf("the array %.60q: %w", name, err)
		}
	}
	if arrays == 0 {
		return nil, errors.New("the file is a ZIP archive without NumPy arrays (as .xlsx and .3mf files are): unpack or export it first")
	}
	return variables, nil
}

func printable(r rune) rune { return max(r, ' ') }

func unzip(file *zip.File) ([]byte, error) {
	packed, err := file.Open()
	if err != nil {
		return nil, err
	}
	defer packed.Close() //nolint:errcheck // only read
	return io.ReadAll(packed)
}

func readNPZ(data []byte) (*model, error) {
	variables, err := npzVariables(data)
	if err != nil {
		return nil, err
	}
	return variables.shape(BaseZero)
}
