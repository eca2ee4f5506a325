package cli

import (
	"fmt"
	"io"
	"time"

	"kedge/algo"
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
	Hypotheses []hypothesisReport `json:"hypotheses"`
	Stages     []stageReport      `json:"stages"`
	Seconds    float64            `json:"seconds"`
	Warnings   []string           `json:"warnings"`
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
}
