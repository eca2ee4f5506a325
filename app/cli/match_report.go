package cli

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"time"

	"kedge/algo"
	"kedge/algo/geom"
	"kedge/algo/metrics"
)

type matchReport struct {
	Version string      `json:"version"`
	Source  shapeReport `json:"source"`
	Target  shapeReport `json:"target"`
	steeringReport
	Map     *mapFileReport `json:"map,omitempty"`
	Options algo.Options   `json:"options"`

	Matched    int    `json:"matched"`
	Confidence number `json:"confidence"`
	Doubtful   bool   `json:"doubtful"`
	findingsReport
	Seams      []seamReport       `json:"seams"`
	Hypotheses []hypothesisReport `json:"hypotheses"`
	Stages     []stageReport      `json:"stages"`
	Seconds    float64            `json:"seconds"`
	Warnings   []string           `json:"warnings"`
}

// A seamReport counts a seam's source vertices, and gives the one nearest to their middle, counted from 0, with its place.
type seamReport struct {
	Vertices int        `json:"vertices"`
	Vertex   int32      `json:"vertex"`
	At       [3]float64 `json:"at"`
}

func (r *matchReport) addSeams(source *geom.Shape, seams [][]int32) {
	r.Seams = make([]seamReport, len(seams))
	for k, seam := range seams {
		var middle geom.Vec
		for _, v := range seam {
			middle = middle.AddScaled(1/float64(len(seam)), source.Points[v])
		}
		v := slices.MinFunc(seam, func(a, b int32) int {
			return cmp.Compare(source.Points[a].Dist2(middle), source.Points[b].Dist2(middle))
		})
		r.Seams[k] = seamReport{len(seam), v, [3]float64{source.Points[v].X, source.Points[v].Y, source.Points[v].Z}}
	}
}

type hypothesisReport struct {
	Cost   number `json:"cost"`
	Reason string `json:"reason"`
}

type stageReport struct {
	Stage   string  `json:"stage"`
	Seconds float64 `json:"seconds"`
}

func (r *matchReport) addStage(name string, elapsed time.Duration) {
	r.Stages = append(r.Stages, stageReport{name, elapsed.Seconds()})
}

func (r *matchReport) addResult(options algo.Options, result *algo.Result) {
	r.Version, r.Options = version, options.WithDefaults()
	r.Options.Init, r.Options.IgnoreSource, r.Options.IgnoreTarget = nil, nil, nil // their files are named instead
	r.findingsReport = reportFindings(options, result)
	r.Matched, r.Confidence, r.Doubtful = metrics.Matched(result.Map), number(result.OverallConfidence), result.Doubtful
	r.Hypotheses = make([]hypothesisReport, len(result.Hypotheses))
	for i, h := range result.Hypotheses {
		r.Hypotheses[i] = hypothesisReport{number(h.Cost), h.Reason}
	}
	for _, t := range result.Timings {
		r.addStage(string(t.Stage), t.Elapsed)
	}
}

func (r *matchReport) writeText(w io.Writer) {
	fmt.Fprintf(w, "Matched %d of %d vertices in %.2f s, with a confidence of %.2f.%s\n", r.Matched, r.Source.Vertices, r.Seconds, r.Confidence, r.remarks)
	if len(r.Seams) == 0 {
		return
	}
	longest, which := r.Seams[0], "1 seam, which has"
	if len(r.Seams) > 1 {
		which = fmt.Sprintf("%d seams. The longest has", len(r.Seams))
	}
	fmt.Fprintf(w, "The map tears along %s %d vertices round (%.4g, %.4g, %.4g) on the source.\n", which, longest.Vertices, longest.At[0], longest.At[1], longest.At[2])
}
