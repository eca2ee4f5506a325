package batch

import (
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"kedge/algo"
	"kedge/meshio"
)

// Settings are all that a result depends on besides its files. A run records
// them in its folder, so that gathering need not be told them again.
type Settings struct {
	// Build names the program's version and commit.
	Build   string       `json:"build"`
	Options algo.Options `json:"options"`
	// Methods, if there are any, are each run on every pair, in place of the options' preset.
	Methods []Method `json:"methods,omitempty"`

	// Truth serves the pairs that name none: "", [IdentityTruth] or [SampleTruth].
	Truth          string           `json:"truth,omitempty"`
	TruthBase      meshio.Base      `json:"truth_base"`
	TruthDirection meshio.Direction `json:"truth_direction"`

	// MapFormat is one of [MapFormats], and MapBase the number of the first vertex.
	MapFormat string `json:"map_format"`
	MapBase   int    `json:"map_base"`
}

const (
	// IdentityTruth pairs vertices of equal number.
	IdentityTruth = "identity"
	// SampleTruth takes the .vts file that lies beside each shape, or in one of its [TruthPlaces].
	SampleTruth = "vts"
)

// MapFormats are the extensions that maps can be written with.
var MapFormats = []string{"txt", "npy", "mat", "csv"}

// Method is a variant of the matcher to compare with others.
type Method string

// The methods: the four of the paper's figures, and the default pipeline.
const (
	SHOT        Method = "shot"
	Uncompleted Method = "uncompleted"
	Mesh        Method = "mesh"
	Cloud       Method = "cloud"
	Auto        Method = "auto"
)

// ParseMethods reads names with commas between them, where "paper" stands for the paper's four.
func ParseMethods(list string) ([]Method, error) {
	var methods []Method
	for name := range strings.SplitSeq(list, ",") {
		named := []Method{Method(strings.TrimSpace(name))}
		if named[0] == "paper" {
			named = []Method{SHOT, Uncompleted, Mesh, Cloud}
		} else if methodTitles[named[0]] == "" {
			return nil, fmt.Errorf("%q is not a method: use paper, shot, uncompleted, mesh, cloud or auto", name)
		}
		methods = append(methods, slices.DeleteFunc(named, func(m Method) bool { return slices.Contains(methods, m) })...)
	}
	return methods, nil
}

var methodTitles = map[Method]string{
	SHOT: "SHOT", Uncompleted: "Mesh, no completion", Mesh: "Mesh", Cloud: "Point cloud", Auto: "Auto",
}

// apply returns the options of a method; the empty one changes nothing.
func (m Method) apply(options algo.Options) algo.Options {
	switch m {
	case "":
	case Auto:
		options.Preset = algo.Auto
	default:
		options.Preset = algo.Paper
		options.SkipGrow = options.SkipGrow || m == SHOT
		options.SkipComplete = options.SkipComplete || m != Mesh // the paper completes no cloud
		options.Points = options.Points || m == Cloud
	}
	return options
}

// methods returns at least one.
func (s Settings) methods() []Method {
	if len(s.Methods) == 0 {
		return []Method{""}
	}
	return s.Methods
}

func (s Settings) titleOf(m Method) string {
	if m == "" {
		return "Preset " + string(algo.Defaults(s.Options.Preset).Preset)
	}
	return methodTitles[m]
}

const settingsFile = "records/settings.json"

// SavedSettings returns the settings of the latest run into a folder.
func SavedSettings(folder string) (Settings, error) {
	var s Settings
	path := filepath.Join(folder, settingsFile)
	if !exists(path) {
		return s, fmt.Errorf("%s: no batch has been run into this folder", folder)
	}
	if err := readJSON(path, &s); err != nil {
		return s, fmt.Errorf("%s: %w", path, err)
	}
	unknown := func(m Method) bool { return methodTitles[m] == "" }
	if !slices.Contains(MapFormats, s.MapFormat) || slices.ContainsFunc(s.Methods, unknown) {
		return s, fmt.Errorf("%s: the file is damaged, or from a newer version of Kedge", path)
	}
	return s, nil
}

func readJSON[T any](path string, value *T) error {
	data, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	return json.Unmarshal(data, value)
}

func writeJSON[T any](path string, value T) error {
	return meshio.WriteFile(path, func(w io.Writer) error { return json.NewEncoder(w).Encode(value) })
}
