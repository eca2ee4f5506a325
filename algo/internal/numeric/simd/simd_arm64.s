//go:build arm64 && !purego

#include "go_asm.h"
#include "textflag.h"
#include "neon_arm64.h"

// Two registers hold Lanes values. Only R0 to R15 are used, since macOS and Go reserve some of the rest.

#define CLEAR(a, b, c, d) \
	VMOVI $0, a.B16; \
	VMOVI $0, b.B16; \
	VMOVI $0, c.B16; \
	VMOVI $0, d.B16

#define DOT(a, b, c, d) \
	VLD1.P 64(R0), [V16.D2, V17.D2, V18.D2, V19.D2]; \
	VLD1.P 64(R1), [V20.D2, V21.D2, V22.D2, V23.D2]; \
	VFMLA  V16.D2, V20.D2, a.D2;                     \
	VFMLA  V17.D2, V21.D2, b.D2;                     \
	VFMLA  V18.D2, V22.D2, c.D2;                     \
	VFMLA  V19.D2, V23.D2, d.D2

// n is a positive multiple of 16.
TEXT ·dotVector(SB), NOSPLIT, $0-32
	MOVD x+0(FP), R0
	MOVD y+8(FP), R1
	MOVD n+16(FP), R2
	CLEAR(V0, V1, V2, V3)
	CLEAR(V4, V5, V6, V7)

loop:
	DOT(V0, V1, V2, V3)
	DOT(V4, V5, V6, V7)
	SUBS $16, R2
	BGT  loop

	FADD_D2(2, 0, 0)
	FADD_D2(3, 1, 1)
	FADD_D2(6, 4, 4)
	FADD_D2(7, 5, 5)
	FADD_D2(4, 0, 0)
	FADD_D2(5, 1, 1)
	FADD_D2(1, 0, 0)
	FADDP_D2(0, 0, 0)
	FMOVD F0, ret+24(FP)
	RET

// ADD_SCALED adds the next eight values at R1, times F31, to four registers.
#define ADD_SCALED(a, b, c, d) \
	VLD1.P 64(R1), [V16.D2, V17.D2, V18.D2, V19.D2]; \
	FMLA_LANE_D2(31, 0, 16, a);                      \
	FMLA_LANE_D2(31, 0, 17, b);                      \
	FMLA_LANE_D2(31, 0, 18, c);                      \
	FMLA_LANE_D2(31, 0, 19, d)

// n is a positive multiple of 16.
TEXT ·addScaledVector(SB), NOSPLIT, $0-32
	MOVD  y+0(FP), R0
	FMOVD a+8(FP), F31
	MOVD  x+16(FP), R1
	MOVD  n+24(FP), R2
	MOVD  R0, R3

loop:
	VLD1.P 64(R0), [V0.D2, V1.D2, V2.D2, V3.D2]
	VLD1.P 64(R0), [V4.D2, V5.D2, V6.D2, V7.D2]
	ADD_SCALED(0, 1, 2, 3)
	ADD_SCALED(4, 5, 6, 7)
	VST1.P [V0.D2, V1.D2, V2.D2, V3.D2], 64(R3)
	VST1.P [V4.D2, V5.D2, V6.D2, V7.D2], 64(R3)
	SUBS   $16, R2
	BGT    loop
	RET

// count is positive.
TEXT ·weightedSumVector(SB), NOSPLIT, $0-32
	MOVD out+0(FP), R0
	MOVD rows+8(FP), R1
	MOVD weights+16(FP), R2
	MOVD count+24(FP), R3
	CLEAR(V0, V1, V2, V3)
	CLEAR(V4, V5, V6, V7)
	CLEAR(V8, V9, V10, V11)
	CLEAR(V12, V13, V14, V15)

row:
	FMOVD.P 8(R2), F31
	ADD_SCALED(0, 1, 2, 3)
	ADD_SCALED(4, 5, 6, 7)
	ADD_SCALED(8, 9, 10, 11)
	ADD_SCALED(12, 13, 14, 15)
	SUBS    $1, R3
	BGT     row

	VST1.P [V0.D2, V1.D2, V2.D2, V3.D2], 64(R0)
	VST1.P [V4.D2, V5.D2, V6.D2, V7.D2], 64(R0)
	VST1.P [V8.D2, V9.D2, V10.D2, V11.D2], 64(R0)
	VST1   [V12.D2, V13.D2, V14.D2, V15.D2], (R0)
	RET

#define MULTIPLY(query, a, b, c, d) \
	FMOVS (query)(R6<<2), F20;  \
	FMLA_LANE_S4(20, 0, 16, a); \
	FMLA_LANE_S4(20, 0, 17, b); \
	FMLA_LANE_S4(20, 0, 18, c); \
	FMLA_LANE_S4(20, 0, 19, d)

// V24 holds the panel's number.
#define KEEP_LOWEST(offset, a, b, c, d) \
	FMINNM_S4(c, a, 20);                         \
	FMINNM_S4(d, b, 21);                         \
	FLDPQ (Lowest_Score+offset)(R0), (F16, F17); \
	FLDPQ (Lowest_Panel+offset)(R0), (F18, F19); \
	FCMGT_S4(20, 16, 22);                        \
	FCMGT_S4(21, 17, 23);                        \
	VBIT  V22.B16, V20.B16, V16.B16;             \
	VBIT  V23.B16, V21.B16, V17.B16;             \
	VBIT  V22.B16, V24.B16, V18.B16;             \
	VBIT  V23.B16, V24.B16, V19.B16;             \
	FSTPQ (F16, F17), (Lowest_Score+offset)(R0); \
	FSTPQ (F18, F19), (Lowest_Panel+offset)(R0)

// dim is positive, and first is less than end.
TEXT ·scanPanelsVector(SB), NOSPLIT, $0-48
	MOVD state+0(FP), R0
	MOVD queries+8(FP), R8
	MOVD panels+16(FP), R1
	MOVD dim+24(FP), R2
	MOVD first+32(FP), R3
	MOVD end+40(FP), R4
	ADD  R2<<2, R8, R9
	ADD  R2<<2, R9, R10
	ADD  R2<<2, R10, R11

panel:
	CLEAR(V0, V1, V2, V3)
	CLEAR(V4, V5, V6, V7)
	CLEAR(V8, V9, V10, V11)
	CLEAR(V12, V13, V14, V15)
	MOVD ZR, R6

row:
	VLD1.P 64(R1), [V16.S4, V17.S4, V18.S4, V19.S4]
	MULTIPLY(R8, 0, 1, 2, 3)
	MULTIPLY(R9, 4, 5, 6, 7)
	MULTIPLY(R10, 8, 9, 10, 11)
	MULTIPLY(R11, 12, 13, 14, 15)
	ADD    $1, R6
	CMP    R2, R6
	BLT    row

	VDUP R3, V24.S4
	KEEP_LOWEST(0, 0, 1, 2, 3)
	KEEP_LOWEST(32, 4, 5, 6, 7)
	KEEP_LOWEST(64, 8, 9, 10, 11)
	KEEP_LOWEST(96, 12, 13, 14, 15)
	ADD  $1, R3
	CMP  R4, R3
	BLT  panel
	RET

// COMPARE adds one bearing's terms for four points. V24 and V25 hold its Distance and Cap in every
// lane, V26 its Weight, V27 its X and Y, and V28 its Turn. The complex sum has four parts, so that none waits for another.
#define COMPARE(distance, x, y, gaps, squares, xx, yy, xy, yx) \
	FABD_S4(24, distance, 29);     \
	FMINNM_S4(25, 29, 29);         \
	FMLA_LANE_S4(26, 0, 29, gaps); \
	FMLA_LANE_S4(27, 0, x, xx);    \
	FMLA_LANE_S4(27, 1, y, yy);    \
	FMLA_LANE_S4(27, 0, y, xy);    \
	FMLA_LANE_S4(27, 1, x, yx);    \
	FMUL_S4(x, x, 30);             \
	FMLA_S4(y, y, 30);             \
	FMLA_LANE_S4(28, 0, 30, squares)

// TOTAL leaves four points' costs in gaps.
#define TOTAL(gaps, squares, xx, yy, xy, yx) \
	FADD_S4(yy, xx, xx);          \
	FSUB_S4(yx, xy, xy);          \
	FMUL_S4(xx, xx, xx);          \
	FMLA_S4(xy, xy, xx);          \
	FSQRT_S4(xx, xx);             \
	FADD_S4(xx, xx, xx);          \
	FADD_S4(squares, gaps, gaps); \
	FSUB_S4(xx, gaps, gaps)

// count is positive, and n a positive multiple of 8.
TEXT ·bearingCostsVector(SB), NOSPLIT, $0-48
	MOVD cost+0(FP), R0
	MOVD base+8(FP), R1
	MOVD table+16(FP), R2
	MOVD n+40(FP), R3

group:
	MOVD   bearings+24(FP), R4
	MOVD   count+32(FP), R5
	VLD1.P 32(R1), [V0.S4, V1.S4]
	VMOVI  $0, V2.B16
	VMOVI  $0, V3.B16
	CLEAR(V4, V5, V6, V7)
	CLEAR(V8, V9, V10, V11)

bearing:
	MOVW  Bearing_Row(R4), R6
	ADD   R6<<2, R2, R6
	FLDPQ (R6), (F16, F17)
	FLDPQ 32(R6), (F18, F19)
	FLDPQ 64(R6), (F20, F21)
	FLDPS Bearing_Distance(R4), (F24, F26)
	FMOVS Bearing_Cap(R4), F25
	FMOVD Bearing_X(R4), F27
	FMOVS Bearing_Turn(R4), F28
	VDUP  V24.S[0], V24.S4
	VDUP  V25.S[0], V25.S4
	COMPARE(16, 18, 20, 0, 2, 4, 6, 8, 10)
	COMPARE(17, 19, 21, 1, 3, 5, 7, 9, 11)
	ADD   $Bearing__size, R4
	SUBS  $1, R5
	BGT   bearing

	TOTAL(0, 2, 4, 6, 8, 10)
	TOTAL(1, 3, 5, 7, 9, 11)
	VST1.P [V0.S4, V1.S4], 32(R0)
	ADD    $96, R2
	SUBS   $8, R3
	BGT    group
	RET

// RELAX lowers four registers to the next labels at R5 plus the length in V20.
#define RELAX(a, b, c, d) \
	VLD1.P 64(R5), [V16.S4, V17.S4, V18.S4, V19.S4]; \
	FADD_S4(20, 16, 16);                             \
	FADD_S4(20, 17, 17);                             \
	FADD_S4(20, 18, 18);                             \
	FADD_S4(20, 19, 19);                             \
	FMINNM_S4(16, a, a);                             \
	FMINNM_S4(17, b, b);                             \
	FMINNM_S4(18, c, c);                             \
	FMINNM_S4(19, d, d)

// STORE replaces the next labels at R0, and gathers in V20 the bits that change.
#define STORE(a, b, c, d) \
	VLD1   (R0), [V16.S4, V17.S4, V18.S4, V19.S4]; \
	VST1.P [a.S4, b.S4, c.S4, d.S4], 64(R0);       \
	VEOR   a.B16, V16.B16, V16.B16;                \
	VEOR   b.B16, V17.B16, V17.B16;                \
	VEOR   c.B16, V18.B16, V18.B16;                \
	VEOR   d.B16, V19.B16, V19.B16;                \
	VORR   V17.B16, V16.B16, V16.B16;              \
	VORR   V19.B16, V18.B16, V18.B16;              \
	VORR   V18.B16, V16.B16, V16.B16;              \
	VORR   V16.B16, V20.B16, V20.B16

// count is positive.
TEXT ·relaxVector(SB), NOSPLIT, $0-41
	MOVD   out+0(FP), R0
	MOVD   all+8(FP), R1
	MOVD   neighbours+16(FP), R2
	MOVD   lengths+24(FP), R3
	MOVD   count+32(FP), R4
	MOVD   R0, R5
	VLD1.P 64(R5), [V0.S4, V1.S4, V2.S4, V3.S4]
	VLD1.P 64(R5), [V4.S4, V5.S4, V6.S4, V7.S4]
	VLD1.P 64(R5), [V8.S4, V9.S4, V10.S4, V11.S4]
	VLD1   (R5), [V12.S4, V13.S4, V14.S4, V15.S4]

neighbour:
	MOVW.P  4(R2), R5
	ADD     R5<<8, R1, R5
	VLD1R.P 4(R3), [V20.S4]
	RELAX(0, 1, 2, 3)
	RELAX(4, 5, 6, 7)
	RELAX(8, 9, 10, 11)
	RELAX(12, 13, 14, 15)
	SUBS    $1, R4
	BGT     neighbour

	VMOVI $0, V20.B16
	STORE(V0, V1, V2, V3)
	STORE(V4, V5, V6, V7)
	STORE(V8, V9, V10, V11)
	STORE(V12, V13, V14, V15)
	VMOV  V20.D[0], R5
	VMOV  V20.D[1], R6
	ORR   R6, R5
	CMP   $0, R5
	CSET  NE, R5
	MOVB  R5, ret+40(FP)
	RET

// V16 to V21 gather the six sums.
#define PRODUCTS(u, v, gap) \
	FMLA_S4(u, u, 16);   \
	FMLA_S4(u, v, 17);   \
	FMLA_S4(v, v, 18);   \
	FMLA_S4(gap, u, 19); \
	FMLA_S4(gap, v, 20); \
	FMLA_S4(gap, gap, 21)

// dim is a positive multiple of 8, and count is positive.
TEXT ·tangentSumsVector(SB), NOSPLIT, $0-64
	MOVD  rows+8(FP), R1
	MOVD  centre+16(FP), R2
	MOVD  query+24(FP), R3
	MOVD  dim+32(FP), R4
	LSL   $2, R4, R5
	CLEAR(V16, V17, V18, V19)
	VMOVI $0, V20.B16
	VMOVI $0, V21.B16

columns:
	MOVD   neighbours+40(FP), R6
	MOVD   slopes+48(FP), R7
	MOVD   count+56(FP), R8
	VLD1.P 32(R2), [V0.S4, V1.S4]
	CLEAR(V2, V3, V4, V5)

rise:
	MOVW.P  4(R6), R9
	MADD    R5, R1, R9, R9
	VLD1    (R9), [V6.S4, V7.S4]
	FMOVD.P 8(R7), F8
	FSUB_S4(0, 6, 6)
	FSUB_S4(1, 7, 7)
	FMLA_LANE_S4(8, 0, 6, 2)
	FMLA_LANE_S4(8, 0, 7, 3)
	FMLA_LANE_S4(8, 1, 6, 4)
	FMLA_LANE_S4(8, 1, 7, 5)
	SUBS    $1, R8
	BGT     rise

	VLD1.P 32(R3), [V6.S4, V7.S4]
	FSUB_S4(0, 6, 6)
	FSUB_S4(1, 7, 7)
	PRODUCTS(2, 4, 6)
	PRODUCTS(3, 5, 7)
	ADD    $32, R1
	SUBS   $8, R4
	BGT    columns

	MOVD  out+0(FP), R0
	FADDP_S4(17, 16, 16)
	FADDP_S4(19, 18, 18)
	FADDP_S4(18, 16, 16)
	FADDP_S4(21, 20, 20)
	FADDP_S4(20, 20, 20)
	FMOVQ F16, TangentSums_UU(R0)
	FMOVD F20, TangentSums_GapV(R0)
	RET

// GATHER steps back to the entry before R7, and subtracts its term from two registers.
#define GATHER(a, b) \
	SUB   $1, R7;               \
	MOVW  (R2)(R7<<2), R9;      \
	ADD   R9<<5, R0, R9;        \
	FMOVD (R3)(R7<<3), F4;      \
	VLD1  (R9), [V5.D2, V6.D2]; \
	FMLS_LANE_D2(4, 0, 5, a);   \
	FMLS_LANE_D2(4, 0, 6, b)

// n is positive.
TEXT ·substituteVector(SB), NOSPLIT, $0-48
	MOVD x+0(FP), R0
	MOVD start+8(FP), R1
	MOVD rows+16(FP), R2
	MOVD lower+24(FP), R3
	MOVD inverse+32(FP), R4
	MOVD n+40(FP), R5
	MOVD R0, R10            // the column's own entry of x
	MOVD ZR, R6             // the column
	MOVW (R1), R7           // the entry of the factor

forward:
	ADD    $1, R6
	MOVW   (R1)(R6<<2), R8
	VLD1.P 32(R10), [V0.D2, V1.D2]
	CMP    R8, R7
	BGE    nextForward

scatter:
	MOVW  (R2)(R7<<2), R9
	ADD   R9<<5, R0, R9
	FMOVD (R3)(R7<<3), F4
	VLD1  (R9), [V5.D2, V6.D2]
	FMLS_LANE_D2(4, 0, 0, 5)
	FMLS_LANE_D2(4, 0, 1, 6)
	VST1  [V5.D2, V6.D2], (R9)
	ADD   $1, R7
	CMP   R8, R7
	BLT   scatter

nextForward:
	CMP R5, R6
	BLT forward

// Two sums take turns, the rows that were solved last coming last.
backward:
	SUB   $32, R10
	SUB   $1, R6
	MOVW  (R1)(R6<<2), R8
	FMOVD (R4)(R6<<3), F4
	VLD1  (R10), [V0.D2, V1.D2]
	FMUL_LANE_D2(4, 0, 0, 0)
	FMUL_LANE_D2(4, 0, 1, 1)
	VMOVI $0, V2.B16
	VMOVI $0, V3.B16
	CMP   R8, R7
	BLE   nextBackward

gather:
	GATHER(0, 1)
	CMP R8, R7
	BLE nextBackward
	GATHER(2, 3)
	CMP R8, R7
	BGT gather

nextBackward:
	FADD_D2(2, 0, 0)
	FADD_D2(3, 1, 1)
	VST1 [V0.D2, V1.D2], (R10)
	CBNZ R6, backward
	RET

// DISTANCE leaves in R10 the squared distance of row R5 from the query. Rows have R2 bytes. The
// query's first 16 values are in V16 to V19, and the others lie from R1 to R13.
#define DISTANCE(columns, total) \
	MADD   R2, R0, R5, R11;                       \
	VLD1.P 64(R11), [V0.S4, V1.S4, V2.S4, V3.S4]; \
	FSUB_S4(16, 0, 0);                            \
	FSUB_S4(17, 1, 1);                            \
	FSUB_S4(18, 2, 2);                            \
	FSUB_S4(19, 3, 3);                            \
	FMUL_S4(0, 0, 0);                             \
	FMUL_S4(1, 1, 1);                             \
	FMLA_S4(2, 2, 0);                             \
	FMLA_S4(3, 3, 1);                             \
	CMP    R13, R1;                               \
	BHS    total;                                 \
	MOVD   R1, R12;                               \
columns:                                          \
	VLD1.P 32(R11), [V2.S4, V3.S4];               \
	VLD1.P 32(R12), [V4.S4, V5.S4];               \
	FSUB_S4(4, 2, 2);                             \
	FSUB_S4(5, 3, 3);                             \
	FMLA_S4(2, 2, 0);                             \
	FMLA_S4(3, 3, 1);                             \
	CMP    R13, R12;                              \
	BLO    columns;                               \
total:                                            \
	FADD_S4(1, 0, 0);                             \
	FADDP_S4(0, 0, 0);                            \
	FADDP_S4(0, 0, 0);                            \
	FMOVS  F0, R10

// dim is a multiple of 8, and at least 16. Distances are not negative, so they compare as integers.
TEXT ·descendVector(SB), NOSPLIT, $0-52
	MOVD   rows+0(FP), R0
	MOVD   query+8(FP), R1
	MOVD   dim+16(FP), R2
	MOVD   start+24(FP), R3
	MOVD   index+32(FP), R4
	MOVW   from+40(FP), R5
	LSL    $2, R2
	ADD    R2, R1, R13
	VLD1.P 64(R1), [V16.S4, V17.S4, V18.S4, V19.S4]
	DISTANCE(firstColumns, firstTotal)
	MOVD   R10, R6 // the least distance
	MOVD   R5, R7  // and its row

hop:
	MOVD R7, R14
	ADD  R7<<2, R3, R9
	MOVW (R9), R8
	MOVW 4(R9), R9
	CMP  R9, R8
	BGE  hopped

neighbour:
	MOVW (R4)(R8<<2), R5
	DISTANCE(laterColumns, laterTotal)
	CMPW R6, R10
	CSEL LO, R10, R6, R6
	CSEL LO, R5, R7, R7
	ADD  $1, R8
	CMP  R9, R8
	BLT  neighbour

hopped:
	CMP  R14, R7
	BNE  hop
	MOVW R7, ret+48(FP)
	RET

// n is a positive multiple of 8. The second pass finds what the first has measured.
TEXT ·leastVector(SB), NOSPLIT, $0-24
	MOVD values+0(FP), R0
	MOVD n+8(FP), R1
	MOVD R0, R2
	MOVD R1, R3
	VLD1 (R0), [V0.S4, V1.S4]

measure:
	VLD1.P 32(R2), [V2.S4, V3.S4]
	FMINNM_S4(2, 0, 0)
	FMINNM_S4(3, 1, 1)
	SUBS   $8, R3
	BGT    measure

	FMINNM_S4(1, 0, 0)
	FMINNMV_S4(0, 0)
	VDUP V0.S[0], V0.S4
	MOVD ZR, R3

// Each of eight comparisons is narrowed to a byte of R4.
find:
	VLD1.P 32(R0), [V2.S4, V3.S4]
	FCMEQ_S4(0, 2, 2)
	FCMEQ_S4(0, 3, 3)
	VUZP1  V3.H8, V2.H8, V2.H8
	VUZP1  V2.B16, V2.B16, V2.B16
	FMOVD  F2, R4
	CBNZ   R4, found
	ADD    $8, R3
	CMP    R1, R3
	BLT    find
	MOVD   ZR, ret+16(FP)
	RET

found:
	RBIT R4, R4
	CLZ  R4, R4
	ADD  R4>>3, R3
	MOVD R3, ret+16(FP)
	RET
