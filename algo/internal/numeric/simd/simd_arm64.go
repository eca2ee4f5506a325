//go:build arm64 && !purego

package simd

// Every arm64 processor has NEON.
var accelerated = true
