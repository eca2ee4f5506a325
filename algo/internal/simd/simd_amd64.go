//go:build amd64 && !purego

package simd

import "golang.org/x/sys/cpu"

var accelerated = cpu.X86.HasAVX2 && cpu.X86.HasFMA

//go:noescape
func dotAVX(x, y *float64, n int) float64

//go:noescape
func addScaledAVX(y *float64, a float64, x *float64, n int)

//go:noescape
func scanPanelsAVX(state *Lowest, queries, panels *float32, dim, first, end int)

//go:noescape
func bearingCostsAVX(cost, base, table *float32, bearings *Bearing, count, n int)

//go:noescape
func weightedSumAVX(out, rows *Strip, weights *float64, count int)

//go:noescape
func relaxAVX(out, all *Labels, neighbours *int32, lengths *float32, count int) bool

//go:noescape
func tangentSumsAVX(out *TangentSums, rows, centre, query *float32, dim int, neighbours *int32, slopes *[2]float32, count int)

//go:noescape
func substituteAVX(x *Quad, start, rows *int32, lower, inverse *float64, n int)

//go:noescape
func descendAVX(rows, query *float32, dim int, start, index *int32, from int32) int32

//go:noescape
func leastAVX(values *float32, n int) int
