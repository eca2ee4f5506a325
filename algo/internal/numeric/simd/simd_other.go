//go:build !(amd64 || arm64) || purego

package simd

var accelerated = false

// The assembly entry points are never reached while accelerated is false.
var (
	dotVector          func(x, y *float64, n int) float64
	addScaledVector    func(y *float64, a float64, x *float64, n int)
	weightedSumVector  func(out, rows *Strip, weights *float64, count int)
	scanPanelsVector   func(state *Lowest, queries, panels *float32, dim, first, end int)
	bearingCostsVector func(cost, base, table *float32, bearings *Bearing, count, n int)
	substituteVector   func(x *Quad, start, rows *int32, lower, inverse *float64, n int)
	descendVector      func(rows, query *float32, dim int, start, index *int32, from int32) int32
	leastVector        func(values *float32, n int) int
	relaxVector        func(out, all *Labels, neighbours *int32, lengths *float32, count int) bool
	tangentSumsVector  func(out *TangentSums, rows, centre, query *float32, dim int, neighbours *int32, slopes *[2]float32, count int)
)
