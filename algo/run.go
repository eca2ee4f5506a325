package algo

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"kedge/algo/internal/qap"
	"kedge/algo/internal/work"
)

// run is one match in progress. It works on the prepared surfaces' vertex numbers, and
// converts whatever it reports to the shapes' own.
type run struct {
	Options
	source, target party
	result         Result

	stage                Stage
	stageStart, lastStep time.Time
	distortion           *qap.Gauge // see gauge
	// candidates holds each vertex's heaviest candidates from its latest solve since the last step.
	candidates map[int32][]Candidate
	growSteps  int
}

// begin ends the running stage and starts the next.
func (r *run) begin(stage Stage) {
	r.endStage()
	r.stage = stage
	r.progress(0)
}

func (r *run) endStage() {
	now := time.Now()
	if r.stage == "" {
		r.lastStep = now
	} else {
		r.progress(1)
		r.result.Timings = append(r.result.Timings, Timing{r.stage, now.Sub(r.stageStart)})
	}
	r.stageStart = now
}

func (r *run) progress(done float64) {
	if r.OnProgress != nil {
		r.OnProgress(r.stage, done)
	}
}

// step reports a state, if steps are wanted. A vertex is an anchor where anchors, a map, has an entry.
func (r *run) step(ctx context.Context, name string, state func() (mapping, anchors []int32)) {
	if !r.KeepSteps {
		return
	}
	mapping, anchors := state()
	mapping = r.withLandmarks(mapping)
	step := Step{Name: name, Stage: r.stage, Map: r.fileMap(mapping), Distortion: r.fileValues(r.gauge().Measure(ctx, mapping))}
	step.Anchors = perVertex(r.source.Surface, false, func(v int32) bool { return anchors != nil && anchors[v] >= 0 })
	for _, l := range r.Landmarks {
		step.Anchors[l.Source] = true
	}
	work.Check(ctx)
	measured := 0
	for v, distortion := range step.Distortion {
		if step.Anchors[v] {
			step.AnchorCount++
		}
		if !math.IsNaN(float64(distortion)) {
			measured++
			step.MeanDistortion += (float64(distortion) - step.MeanDistortion) / float64(measured)
		}
	}
	for v := range int32(len(step.Map)) {
		work.Tick(ctx, v)
		step.Candidates = append(step.Candidates, r.candidates[v]...)
	}
	now := time.Now()
	step.Elapsed, r.lastStep, r.candidates = now.Sub(r.lastStep), now, nil
	r.result.Steps = append(r.result.Steps, step)
	if r.OnStep != nil {
		r.OnStep(step)
	}
}

func (r *run) nextGrowName() string {
	r.growSteps++
	return fmt.Sprintf("Grow %d", r.growSteps)
}

// gauge returns the run's one gauge of distortion, which remembers the last map that it measured.
func (r *run) gauge() *qap.Gauge {
	if r.distortion == nil {
		r.distortion = qap.NewGauge(&r.source.Sheet, &r.target.Sheet, r.TestRing)
	}
	return r.distortion
}

// keepCandidates notes a solved problem for the next step. If it was posed on proxy nodes,
// sourceVertices and targetVertices give their vertices; otherwise they are nil.
func (r *run) keepCandidates(p *qap.Problem, sourceVertices, targetVertices []int32) {
	const most = 5
	if !r.KeepSteps {
		return
	}
	if r.candidates == nil {
		r.candidates = map[int32][]Candidate{}
	}
	var row []Candidate
	for k, v := range p.Free {
		row = row[:0]
		for c := p.Candidates.Start[k]; c < p.Candidates.Start[k+1]; c++ {
			from, to := v, p.Candidates.Index[c]
			if sourceVertices != nil {
				from, to = sourceVertices[from], targetVertices[to]
			}
			if p.Weights[c] > 0 {
				row = append(row, Candidate{r.source.FileVertex[from], r.target.FileVertex[to], min(1, p.Weights[c])})
			}
		}
		if len(row) > 0 {
			slices.SortStableFunc(row, func(a, b Candidate) int { return cmp.Compare(b.Weight, a.Weight) })
			r.candidates[row[0].Source] = slices.Clone(row[:min(most, len(row))])
		}
	}
}

func (r *run) growth() qap.Settings {
	return qap.Settings{
		Rounds: r.Rounds, FirstTolerance: r.FirstTolerance, LastTolerance: r.LastTolerance,
		TestRing: r.TestRing, CandidateRing: r.CandidateRing, SolverSteps: r.SolverSteps,
	}
}
