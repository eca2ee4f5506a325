package meshio

import (
	"fmt"
	"os"

	"kedge/algo/geom"
)

// ReadTruth reads a ground truth as ReadMap reads a map. The specification is
// the word "identity", a map file, or "A.vts,B.vts": two files whose k-th lines
// give the source's and the target's vertex for the k-th sample of a template.
// There a source vertex that is no sample gets -1, and one that is several
// takes the first.
func ReadTruth(spec string, options MapOptions) ([]int32, MapInfo, error) {
	if err := options.validate(); err != nil {
		return nil, MapInfo{}, inFile(spec, err)
	}
	switch files := TruthFiles(spec); len(files) {
	case 0:
		if options.SourceVertices != options.TargetVertices {
			return nil, MapInfo{}, fmt.Errorf("the truth cannot be the identity: the source has %d vertices and the target %d",
				options.SourceVertices, options.TargetVertices)
		}
		return identity(options.SourceVertices), MapInfo{Base: BaseZero, Direction: Forward}, nil
	case 2:
		return readSamples(files, options)
	}
	return ReadMap(spec, options)
}

// TruthFiles returns the files that a specification of [ReadTruth] names: none, one or two.
func TruthFiles(spec string) []string {
	if spec == "identity" {
		return nil
	}
	if exists(spec) {
		return []string{spec}
	}
	// Names may hold commas too.
	files := []string{spec}
	for i := range len(spec) {
		if spec[i] != ',' {
			continue
		}
		if a, b := spec[:i], spec[i+1:]; exists(a) && exists(b) {
			return []string{a, b}
		} else if exists(a) || extension(a) == ".vts" {
			files = []string{a, b}
		}
	}
	return files
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

func readSamples(files []string, options MapOptions) ([]int32, MapInfo, error) {
	var lists [2]indices
	for i, path := range files {
		var err error
		lists[i], err = readOnto(path, [2]*geom.Shape{options.Source, options.Target}[i], options.Base)
		if err != nil {
			return nil, MapInfo{}, inFile(path, err)
		}
		if len(lists[i].columns) != 1 {
			return nil, MapInfo{}, fmt.Errorf("%s: %s: a list of samples has one vertex number a line", path, lists[i].place(0))
		}
	}
	if lists[0].rows() != lists[1].rows() {
		return nil, MapInfo{}, fmt.Errorf("%s has %d samples, but %s has %d", files[0], lists[0].rows(), files[1], lists[1].rows())
	}
	source, target := options.sides(Forward)
	both := indices{columns: [][]int32{lists[0].columns[0], lists[1].columns[0]}, custom: BaseOne}
	info := MapInfo{Direction: Forward}
	info.Base, info.BaseAssumed = both.settleBase(options.Base, source, target)
	bases := [2]Base{info.Base, info.Base}
	for i, shape := range []side{source, target} {
		// A file that shows its own base may differ from its partner.
		if lists[i].declared != BaseAuto {
			info.Base, info.BaseAssumed = lists[i].settleBase(options.Base, shape)
			bases[i] = info.Base
		}
		columns, err := lists[i].zeroBased(bases[i], shape)
		if err != nil {
			return nil, info, inFile(files[i], err)
		}
		both.columns[i] = columns[0]
	}
	return mapOfPairs(both.columns[0], both.columns[1], source.vertices), info, nil
}
