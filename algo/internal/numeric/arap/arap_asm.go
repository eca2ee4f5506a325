//go:build (amd64 || arm64) && !purego

package arap

import (
	"kedge/algo/geom"
	"kedge/algo/internal/numeric/linalg"
)

//go:noescape
func momentsVector(out *linalg.Mat3, placed *geom.Vec, rotations *linalg.Mat3, shares *float64, start, index *int32, edges *geom.Vec, n int)

//go:noescape
func forcesVector(out *geom.Vec, rotations *linalg.Mat3, scales *float64, start, index *int32, edges *geom.Vec, n int)
