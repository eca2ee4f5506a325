//go:build (amd64 || arm64) && !purego

package simd

//go:noescape
func dotVector(x, y *float64, n int) float64

//go:noescape
func addScaledVector(y *float64, a float64, x *float64, n int)

//go:noescape
func scanPanelsVector(state *Lowest, queries, panels *float32, dim, first, end int)

//go:noescape
func bearingCostsVector(cost, base, table *float32, bearings *Bearing, count, n int)

//go:noescape
func weightedSumVector(out, rows *Strip, weights *float64, count int)

//go:noescape
func relaxVector(out, all *Labels, neighbours *int32, lengths *float32, count int) bool

//go:noescape
func tangentSumsVector(out *TangentSums, rows, centre, query *float32, dim int, neighbours *int32, slopes *[2]float32, count int)

//go:noescape
func substituteVector(x *Quad, start, rows *int32, lower, inverse *float64, n int)

//go:noescape
func descendVector(rows, query *float32, dim int, start, index *int32, from int32) int32

//go:noescape
func leastVector(values *float32, n int) int
