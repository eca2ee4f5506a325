//go:build !(amd64 || arm64) || purego

package arap

import (
	"kedge/algo/geom"
	"kedge/algo/internal/numeric/linalg"
)

// The assembly entry points are never reached while accelerated is false.
var (
	momentsVector func(out *linalg.Mat3, placed *geom.Vec, rotations *linalg.Mat3, shares *float64, start, index *int32, edges *geom.Vec, n int)
	forcesVector  func(out *geom.Vec, rotations *linalg.Mat3, scales *float64, start, index *int32, edges *geom.Vec, n int)
)
