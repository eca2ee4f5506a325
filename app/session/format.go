package session

// The records below are the .kedge format, which docs/window.md describes. They are
// apart from the types in memory so that those can change while old files still open.

const (
	// Extension ends the name of a session's file.
	Extension = ".kedge"

	formatName    = "kedge"
	formatVersion = 1
	manifestName  = "session.json"
)

// member names an array in the archive; "" stands for an empty one.
type member string

// header is the part of the manifest that every version has.
type header struct {
	Format  string `json:"format"`
	Version int    `json:"version"`
}

type manifest struct {
	header
	Source     *shapeRecord      `json:"source"`
	Target     *shapeRecord      `json:"target"`
	Options    optionsRecord     `json:"options"`
	Landmarks  [][2]int32        `json:"landmarks"`
	Runs       []runRecord       `json:"runs"`
	Truth      *truthRecord      `json:"truth"`
	View       viewRecord        `json:"view"`
	Projection *projectionRecord `json:"projection,omitempty"`
	Cargo      *cargoRecord      `json:"carried,omitempty"`
	Titles     Titles            `json:"titles,omitzero"`
}

type shapeRecord struct {
	Name      string         `json:"name"`
	Path      string         `json:"path,omitempty"`
	Points    member         `json:"points"`
	Triangles member         `json:"triangles,omitempty"`
	Colours   member         `json:"colours,omitempty"`
	Texture   *textureRecord `json:"texture,omitempty"`
	Space     string         `json:"space,omitempty"`
}

type textureRecord struct {
	Coordinates member           `json:"coordinates"`
	MaterialOf  member           `json:"material_of"`
	Materials   []materialRecord `json:"materials"`
}

type materialRecord struct {
	Picture member   `json:"picture,omitempty"`
	Colour  [4]uint8 `json:"colour"`
	Wrap    [2]uint8 `json:"wrap"`
	Alpha   uint8    `json:"alpha,omitempty"`
	Cutoff  float32  `json:"cutoff,omitempty"`
}

type projectionRecord struct {
	Name    string     `json:"name"`
	Picture member     `json:"picture"`
	Right   [3]float64 `json:"right"`
	Up      [3]float64 `json:"up"`
}

// A cargoRecord has places, a table or a shape.
type cargoRecord struct {
	Kind     string   `json:"kind"`
	Path     string   `json:"path"`
	Assumed  bool     `json:"assumed,omitempty"`
	Warnings []string `json:"warnings,omitempty"`
	Inside   bool     `json:"inside,omitempty"`

	Shape *shapeRecord `json:"shape,omitempty"`

	Places        member `json:"places,omitempty"`
	Vertices      member `json:"vertices,omitempty"`
	Space         string `json:"space,omitempty"`
	SpaceInferred bool   `json:"space_inferred,omitempty"`

	Names   []string `json:"names,omitempty"`
	Columns int      `json:"columns,omitempty"`
	Numbers member   `json:"numbers,omitempty"`
	// Words holds a text for each place or each vertex, with a zero byte after each. JSON would garble one that is not UTF-8.
	Words member `json:"words,omitempty"`
}

type optionsRecord struct {
	Preset       string  `json:"preset"`
	Partial      bool    `json:"partial"`
	Points       bool    `json:"points"`
	Hypothesis   int     `json:"hypothesis"`
	Init         member  `json:"init,omitempty"`
	Mirror       string  `json:"mirror,omitempty"`
	Scale        float64 `json:"scale,omitempty"`
	AutoScale    bool    `json:"auto_scale,omitempty"`
	IgnoreSource member  `json:"ignore_source,omitempty"`
	IgnoreTarget member  `json:"ignore_target,omitempty"`
	// The features have a row for each vertex, whose length follows from the array's.
	SourceFeatures member `json:"source_features,omitempty"`
	TargetFeatures member `json:"target_features,omitempty"`
	// Parameters holds those that differ from the preset's, by flag, as they would be typed.
	Parameters map[string]string `json:"parameters"`
}

type originRecord struct {
	Path     string `json:"path"`
	Base     int    `json:"base"`
	Reversed bool   `json:"reversed"`
}

type truthRecord struct {
	Name   string        `json:"name"`
	Map    member        `json:"map"`
	Origin *originRecord `json:"origin,omitempty"`
}

type runRecord struct {
	Name       string         `json:"name"`
	Hypothesis int            `json:"hypothesis"`
	Rescaled   bool           `json:"rescaled,omitempty"`
	Origin     *originRecord  `json:"origin,omitempty"`
	Options    *optionsRecord `json:"options,omitempty"`
	Landmarks  [][2]int32     `json:"landmarks,omitempty"`
	Steps      []stepRecord   `json:"steps"`
	Result     *resultRecord  `json:"result,omitempty"`
	// The positions are those of another tool's map.
	positionsRecord
}

type stepRecord struct {
	Name       string `json:"name"`
	Stage      string `json:"stage"`
	Map        member `json:"map"`
	Anchors    member `json:"anchors,omitempty"`
	Distortion member `json:"distortion,omitempty"`
	// MeanDistortion is null where it is not a number.
	MeanDistortion   *float64 `json:"mean_distortion"`
	CandidatePairs   member   `json:"candidate_pairs,omitempty"`
	CandidateWeights member   `json:"candidate_weights,omitempty"`
	Nanoseconds      int64    `json:"nanoseconds"`

	Summary    string           `json:"summary,omitempty"`
	AnchorKind string           `json:"anchor_kind,omitempty"`
	Fused      member           `json:"fused,omitempty"`
	Alignment  *alignmentRecord `json:"alignment,omitempty"`
}

// Steps that share an alignment name the same member.
type alignmentRecord struct {
	Origin  [3]float64 `json:"origin"`
	Offsets member     `json:"offsets"`
}

type positionsRecord struct {
	PositionCorners member `json:"position_corners,omitempty"`
	PositionWeights member `json:"position_weights,omitempty"`
}

// A reverseRecord runs over the target's vertices where a resultRecord runs over the source's.
type reverseRecord struct {
	Map member `json:"map"`
	resultRecord
}

type resultRecord struct {
	positionsRecord
	Deformed          member             `json:"deformed,omitempty"`
	Covered           member             `json:"covered,omitempty"`
	Confidence        member             `json:"confidence,omitempty"`
	OverallConfidence *float64           `json:"overall_confidence"`
	Doubtful          bool               `json:"doubtful"`
	Cause             string             `json:"cause,omitempty"`
	ColoursMayHelp    bool               `json:"colours_may_help,omitempty"`
	Mirrored          bool               `json:"mirrored,omitempty"`
	Scale             *float64           `json:"scale,omitempty"`
	Hypotheses        []hypothesisRecord `json:"hypotheses,omitempty"`
	Timings           []timingRecord     `json:"timings,omitempty"`
	Warnings          []string           `json:"warnings,omitempty"`
	// Seams holds the vertices of each seam, with -1 after each.
	Seams   member         `json:"seams,omitempty"`
	Reverse *reverseRecord `json:"reverse,omitempty"`
}

type hypothesisRecord struct {
	Cost    *float64    `json:"cost"`
	Map     member      `json:"map,omitempty"`
	Reason  string      `json:"reason,omitempty"`
	Landing *stepRecord `json:"landing,omitempty"`
}

type timingRecord struct {
	Stage       string `json:"stage"`
	Nanoseconds int64  `json:"nanoseconds"`
}

type viewRecord struct {
	Mode      string                `json:"mode"`
	At        [2]int                `json:"at"`
	Against   [2]int                `json:"against"`
	Colormap  string                `json:"colormap"`
	Reversed  bool                  `json:"reversed"`
	Ranges    map[string][2]float64 `json:"ranges,omitempty"`
	Lines     int                   `json:"lines"`
	Wireframe bool                  `json:"wireframe"`
	Fade      bool                  `json:"fade"`
	Morph     float64               `json:"morph"`
	Up        string                `json:"up"`
	Linked    bool                  `json:"linked"`
	FaceAlike bool                  `json:"face_alike"`
	Cameras   [2]cameraRecord       `json:"cameras"`

	// The first release wrote none of these.
	AgainstChosen *bool   `json:"against_chosen"`
	Ups           [2]Axis `json:"ups"`
	PointSize     float64 `json:"point_size"`
	Transparency  float64 `json:"transparency"`
	Cut           float64 `json:"cut"`
	CutFrom       CutSide `json:"cut_from"`
	Orthographic  bool    `json:"orthographic"`
	Landing       *int    `json:"landing,omitempty"`
}

type cameraRecord struct {
	Yaw    float32    `json:"yaw"`
	Pitch  float32    `json:"pitch"`
	Centre [3]float32 `json:"centre"`
	Extent [2]float32 `json:"extent"`
}
