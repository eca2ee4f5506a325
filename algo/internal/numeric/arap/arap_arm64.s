//go:build arm64 && !purego

#include "textflag.h"

// The NEON instructions that Go's assembler lacks, on two float64 values. Operands are the numbers of
// vector registers, in Go's order: FSUB_D2(m, n, d) sets d to n - m. The last two multiply n by one lane of m.
#define NEON(code, m, n, d) WORD $((code) | (m)<<16 | (n)<<5 | (d))
#define FADD_D2(m, n, d)            NEON(0x4e60d400, m, n, d)
#define FSUB_D2(m, n, d)            NEON(0x4ee0d400, m, n, d)
#define FADDP_D2(m, n, d)           NEON(0x6e60d400, m, n, d)
#define FMLA_LANE_D2(m, lane, n, d) NEON(0x4fc01000 | (lane)<<11, m, n, d)
#define FMUL_LANE_D2(m, lane, n, d) NEON(0x4fc09000 | (lane)<<11, m, n, d)

#define CLEAR(a, b, c, d) \
	VMOVI $0, a.B16; \
	VMOVI $0, b.B16; \
	VMOVI $0, c.B16; \
	VMOVI $0, d.B16

// In both functions one register holds a vector's X and Y, and another its Z. n is positive, and no row is empty.

TEXT ·momentsVector(SB), NOSPLIT, $0-64
	MOVD out+0(FP), R0
	MOVD placed+8(FP), R1
	MOVD rotations+16(FP), R2
	MOVD shares+24(FP), R3
	MOVD start+32(FP), R4
	MOVD index+40(FP), R5
	MOVD edges+48(FP), R6
	MOVD n+56(FP), R7
	MOVD R1, R8               // the node's own place

// The moments are XX and XY in V0, YX and YY in V10, ZX and ZY in V3, XZ and YZ in V11, and ZZ in F4.
// V5 to F9 hold the sum of the rotations, in the order of memory.
node:
	MOVW.P  4(R4), R10
	MOVW    (R4), R9
	SUB     R10, R9
	FMOVQ.P 16(R8), F30
	FMOVD.P 8(R8), F31
	CLEAR(V0, V10, V3, V11)
	CLEAR(V5, V6, V7, V8)
	VMOVI   $0, V4.B16
	VMOVI   $0, V9.B16

edge:
	MOVW.P  4(R5), R10
	ADD     R10<<1, R10
	ADD     R10<<3, R1, R11
	FMOVQ   (R11), F16
	FMOVD   16(R11), F17
	FSUB_D2(30, 16, 16)
	FSUBD   F31, F17
	FMOVD   16(R6), F19
	FMOVQ.P 24(R6), F18
	FMLA_LANE_D2(16, 0, 18, 0)
	FMLA_LANE_D2(16, 1, 18, 10)
	FMLA_LANE_D2(17, 0, 18, 3)
	FMLA_LANE_D2(19, 0, 16, 11)
	FMADDD  F17, F4, F19, F4
	ADD     R10<<1, R10
	ADD     R10<<3, R2, R11
	VLD1    (R11), [V20.D2, V21.D2, V22.D2, V23.D2]
	FMOVD   64(R11), F24
	FADD_D2(20, 5, 5)
	FADD_D2(21, 6, 6)
	FADD_D2(22, 7, 7)
	FADD_D2(23, 8, 8)
	FADDD   F24, F9
	SUBS    $1, R9
	BGT     edge

	VZIP1   V10.D2, V11.D2, V1.D2 // XZ and YX
	VZIP2   V11.D2, V10.D2, V2.D2 // YY and YZ
	FMOVD.P 8(R3), F16
	FMLA_LANE_D2(16, 0, 5, 0)
	FMLA_LANE_D2(16, 0, 6, 1)
	FMLA_LANE_D2(16, 0, 7, 2)
	FMLA_LANE_D2(16, 0, 8, 3)
	FMADDD  F16, F4, F9, F4
	VST1.P  [V0.D2, V1.D2, V2.D2, V3.D2], 64(R0)
	FMOVD.P F4, 8(R0)
	SUBS    $1, R7
	BGT     node
	RET

// TURN adds the terms of a rotation times the vector in V16 and F17, times F18. Each row's
// first two terms go to one of V0 to V2, and its third to one of F3 to F5.
#define TURN(rotation) \
	FMUL_LANE_D2(18, 0, 16, 16);  \
	FMULD  F18, F17;              \
	FMOVQ  (rotation), F20;       \
	FMOVD  16(rotation), F21;     \
	FMOVQ  24(rotation), F22;     \
	FMOVD  40(rotation), F23;     \
	FMOVQ  48(rotation), F24;     \
	FMOVD  64(rotation), F25;     \
	VFMLA  V16.D2, V20.D2, V0.D2; \
	VFMLA  V16.D2, V22.D2, V1.D2; \
	VFMLA  V16.D2, V24.D2, V2.D2; \
	FMADDD F17, F3, F21, F3;      \
	FMADDD F17, F4, F23, F4;      \
	FMADDD F17, F5, F25, F5

TEXT ·forcesVector(SB), NOSPLIT, $0-56
	MOVD  out+0(FP), R0
	MOVD  rotations+8(FP), R2
	MOVD  scales+16(FP), R3
	MOVD  start+24(FP), R4
	MOVD  index+32(FP), R5
	MOVD  edges+40(FP), R6
	MOVD  n+48(FP), R7
	MOVD  R2, R8              // the node's own rotation
	MOVD  R3, R1              // and its scale
	FMOVD $-0.5, F31

// V6 and F7 hold the sum of the edges.
node:
	MOVW.P 4(R4), R10
	MOVW   (R4), R9
	SUB    R10, R9
	CLEAR(V0, V1, V2, V3)
	CLEAR(V4, V5, V6, V7)

edge:
	MOVW.P  4(R5), R10
	FMOVD   16(R6), F17
	FMOVQ.P 24(R6), F16
	FMOVD   (R3)(R10<<3), F18
	FADD_D2(16, 6, 6)
	FADDD   F17, F7
	ADD     R10<<3, R10
	ADD     R10<<3, R2, R11
	TURN(R11)
	SUBS    $1, R9
	BGT     edge

	VMOV    V6.B16, V16.B16
	FMOVD   F7, F17
	FMOVD.P 8(R1), F18
	TURN(R8)
	FADDP_D2(1, 0, 0)
	FADDP_D2(2, 2, 2)
	VZIP1   V4.D2, V3.D2, V3.D2
	FADD_D2(3, 0, 0)
	FADDD   F5, F2
	FMUL_LANE_D2(31, 0, 0, 0)
	FMULD   F31, F2
	FMOVQ.P F0, 16(R0)
	FMOVD.P F2, 8(R0)
	ADD     $72, R8
	SUBS    $1, R7
	BGT     node
	RET
