//go:build amd64 && !purego

#include "go_asm.h"
#include "textflag.h"

// n is a positive multiple of 16.
TEXT ·dotVector(SB), NOSPLIT, $0-32
	MOVQ   x+0(FP), SI
	MOVQ   y+8(FP), DI
	MOVQ   n+16(FP), CX
	VXORPD Y0, Y0, Y0
	VXORPD Y1, Y1, Y1
	VXORPD Y2, Y2, Y2
	VXORPD Y3, Y3, Y3

loop:
	VMOVUPD      (SI), Y4
	VMOVUPD      32(SI), Y5
	VMOVUPD      64(SI), Y6
	VMOVUPD      96(SI), Y7
	VFMADD231PD  (DI), Y4, Y0
	VFMADD231PD  32(DI), Y5, Y1
	VFMADD231PD  64(DI), Y6, Y2
	VFMADD231PD  96(DI), Y7, Y3
	ADDQ         $128, SI
	ADDQ         $128, DI
	SUBQ         $16, CX
	JG           loop
	VADDPD       Y1, Y0, Y0
	VADDPD       Y3, Y2, Y2
	VADDPD       Y2, Y0, Y0
	VEXTRACTF128 $1, Y0, X1
	VADDPD       X1, X0, X0
	VHADDPD      X0, X0, X0
	VZEROUPPER
	MOVSD        X0, ret+24(FP)
	RET

#define ADD_SCALED(offset, reg) \
	VMOVUPD     offset(DI), reg;     \
	VFMADD231PD offset(SI), Y0, reg; \
	VMOVUPD     reg, offset(DI)

// n is a positive multiple of 16.
TEXT ·addScaledVector(SB), NOSPLIT, $0-32
	MOVQ         y+0(FP), DI
	VBROADCASTSD a+8(FP), Y0
	MOVQ         x+16(FP), SI
	MOVQ         n+24(FP), CX

loop:
	ADD_SCALED(0, Y1)
	ADD_SCALED(32, Y2)
	ADD_SCALED(64, Y3)
	ADD_SCALED(96, Y4)
	ADDQ $128, SI
	ADDQ $128, DI
	SUBQ $16, CX
	JG   loop
	VZEROUPPER
	RET

#define MULTIPLY(query, low, high) \
	VBROADCASTSS (query)(AX*4), Y10; \
	VFMADD231PS  Y8, Y10, low;       \
	VFMADD231PS  Y9, Y10, high

// Y11 holds the panel's number. The sums are cleared for the next panel.
#define KEEP_LOWEST(offset, low, high) \
	VMINPS    high, low, low;                    \
	VMOVUPS   (Lowest_Score+offset)(DI), Y8;     \
	VMOVUPS   (Lowest_Panel+offset)(DI), Y9;     \
	VCMPPS    $1, Y8, low, Y10;                  \
	VBLENDVPS Y10, low, Y8, Y8;                  \
	VBLENDVPS Y10, Y11, Y9, Y9;                  \
	VMOVUPS   Y8, (Lowest_Score+offset)(DI);     \
	VMOVUPS   Y9, (Lowest_Panel+offset)(DI);     \
	VXORPS    low, low, low;                     \
	VXORPS    high, high, high

TEXT ·scanPanelsVector(SB), NOSPLIT, $0-48
	MOVQ state+0(FP), DI
	MOVQ queries+8(FP), R8
	MOVQ panels+16(FP), SI
	MOVQ dim+24(FP), CX
	MOVQ first+32(FP), BX
	MOVQ end+40(FP), DX
	LEAQ (R8)(CX*4), R9
	LEAQ (R9)(CX*4), R10
	LEAQ (R10)(CX*4), R11
	VZEROALL

panel:
	XORQ AX, AX

row:
	VMOVUPS (SI), Y8
	VMOVUPS 32(SI), Y9
	MULTIPLY(R8, Y0, Y1)
	MULTIPLY(R9, Y2, Y3)
	MULTIPLY(R10, Y4, Y5)
	MULTIPLY(R11, Y6, Y7)
	ADDQ    $64, SI
	INCQ    AX
	CMPQ    AX, CX
	JL      row

	VMOVQ        BX, X11
	VPBROADCASTD X11, Y11
	KEEP_LOWEST(0, Y0, Y1)
	KEEP_LOWEST(32, Y2, Y3)
	KEEP_LOWEST(64, Y4, Y5)
	KEEP_LOWEST(96, Y6, Y7)
	INCQ         BX
	CMPQ         BX, DX
	JL           panel
	VZEROUPPER
	RET

// count is positive, and n a positive multiple of 8.
TEXT ·bearingCostsVector(SB), NOSPLIT, $0-48
	MOVQ     cost+0(FP), DI
	MOVQ     base+8(FP), R8
	MOVQ     table+16(FP), SI
	MOVQ     n+40(FP), DX
	VPCMPEQD Y14, Y14, Y14
	VPSRLD   $1, Y14, Y14  // clears a sign bit

group:
	MOVQ    bearings+24(FP), BX
	MOVQ    count+32(FP), CX
	VMOVUPS (R8), Y0            // distance terms
	VXORPS  Y1, Y1, Y1          // squared directions
	VXORPS  Y2, Y2, Y2          // real part, in two sums
	VXORPS  Y3, Y3, Y3
	VXORPS  Y4, Y4, Y4          // imaginary part, in two sums
	VXORPS  Y5, Y5, Y5

bearing:
	MOVLQSX      Bearing_Row(BX), AX
	VBROADCASTSS Bearing_Distance(BX), Y6
	VBROADCASTSS Bearing_Cap(BX), Y7
	VBROADCASTSS Bearing_Weight(BX), Y8
	VSUBPS       (SI)(AX*4), Y6, Y6
	VANDPS       Y14, Y6, Y6
	VMINPS       Y7, Y6, Y6
	VFMADD231PS  Y8, Y6, Y0
	VMOVUPS      32(SI)(AX*4), Y6
	VMOVUPS      64(SI)(AX*4), Y7
	VBROADCASTSS Bearing_X(BX), Y8
	VBROADCASTSS Bearing_Y(BX), Y9
	VBROADCASTSS Bearing_Turn(BX), Y10
	VFMADD231PS  Y6, Y8, Y2
	VFMADD231PS  Y7, Y9, Y3
	VFMADD231PS  Y7, Y8, Y4
	VFMADD231PS  Y6, Y9, Y5
	VMULPS       Y6, Y6, Y6
	VFMADD231PS  Y7, Y7, Y6
	VFMADD231PS  Y6, Y10, Y1
	ADDQ         $Bearing__size, BX
	DECQ         CX
	JG           bearing

	VADDPS      Y3, Y2, Y2
	VSUBPS      Y5, Y4, Y4
	VMULPS      Y2, Y2, Y2
	VFMADD231PS Y4, Y4, Y2
	VSQRTPS     Y2, Y2
	VADDPS      Y2, Y2, Y2
	VADDPS      Y1, Y0, Y0
	VSUBPS      Y2, Y0, Y0
	VMOVUPS     Y0, (DI)
	ADDQ        $32, DI
	ADDQ        $32, R8
	ADDQ        $96, SI
	SUBQ        $8, DX
	JG          group
	VZEROUPPER
	RET

#define SUM(offset, reg) VFMADD231PD offset(SI), Y8, reg

// count is positive.
TEXT ·weightedSumVector(SB), NOSPLIT, $0-32
	MOVQ out+0(FP), DI
	MOVQ rows+8(FP), SI
	MOVQ weights+16(FP), BX
	MOVQ count+24(FP), CX
	VZEROALL

row:
	VBROADCASTSD (BX), Y8
	SUM(0, Y0)
	SUM(32, Y1)
	SUM(64, Y2)
	SUM(96, Y3)
	SUM(128, Y4)
	SUM(160, Y5)
	SUM(192, Y6)
	SUM(224, Y7)
	ADDQ         $256, SI
	ADDQ         $8, BX
	DECQ         CX
	JG           row
	VMOVUPD      Y0, (DI)
	VMOVUPD      Y1, 32(DI)
	VMOVUPD      Y2, 64(DI)
	VMOVUPD      Y3, 96(DI)
	VMOVUPD      Y4, 128(DI)
	VMOVUPD      Y5, 160(DI)
	VMOVUPD      Y6, 192(DI)
	VMOVUPD      Y7, 224(DI)
	VZEROUPPER
	RET

#define RELAX(offset, low) \
	VADDPS offset(AX), Y8, Y9; \
	VMINPS Y9, low, low

#define STORE(offset, low) \
	VXORPS offset(DI), low, Y9; \
	VORPS Y9, Y8, Y8; \
	VMOVUPS low, offset(DI)

// count is positive.
TEXT ·relaxVector(SB), NOSPLIT, $0-41
	MOVQ out+0(FP), DI
	MOVQ all+8(FP), SI
	MOVQ neighbours+16(FP), BX
	MOVQ lengths+24(FP), DX
	MOVQ count+32(FP), CX
	VMOVUPS 0(DI), Y0
	VMOVUPS 32(DI), Y1
	VMOVUPS 64(DI), Y2
	VMOVUPS 96(DI), Y3
	VMOVUPS 128(DI), Y4
	VMOVUPS 160(DI), Y5
	VMOVUPS 192(DI), Y6
	VMOVUPS 224(DI), Y7

neighbour:
	MOVLQSX      (BX), AX
	SHLQ         $8, AX
	ADDQ         SI, AX
	VBROADCASTSS (DX), Y8
	RELAX(0, Y0)
	RELAX(32, Y1)
	RELAX(64, Y2)
	RELAX(96, Y3)
	RELAX(128, Y4)
	RELAX(160, Y5)
	RELAX(192, Y6)
	RELAX(224, Y7)
	ADDQ         $4, BX
	ADDQ         $4, DX
	DECQ         CX
	JNZ          neighbour

	VXORPS Y8, Y8, Y8
	STORE(0, Y0)
	STORE(32, Y1)
	STORE(64, Y2)
	STORE(96, Y3)
	STORE(128, Y4)
	STORE(160, Y5)
	STORE(192, Y6)
	STORE(224, Y7)
	VPTEST Y8, Y8
	SETNE  ret+40(FP)
	VZEROUPPER
	RET

// Y10 to Y15 gather the six sums. dim is a positive multiple of 8, and count is positive.
TEXT ·tangentSumsVector(SB), NOSPLIT, $0-64
	MOVQ   rows+8(FP), SI
	MOVQ   centre+16(FP), R8
	MOVQ   query+24(FP), R9
	MOVQ   dim+32(FP), R10
	MOVQ   R10, R11
	SHLQ   $2, R11
	VXORPS Y10, Y10, Y10
	VXORPS Y11, Y11, Y11
	VXORPS Y12, Y12, Y12
	VXORPS Y13, Y13, Y13
	VXORPS Y14, Y14, Y14
	VXORPS Y15, Y15, Y15

columns:
	MOVQ    neighbours+40(FP), BX
	MOVQ    slopes+48(FP), DX
	MOVQ    count+56(FP), CX
	VMOVUPS (R8), Y0
	VXORPS  Y1, Y1, Y1
	VXORPS  Y2, Y2, Y2

rise:
	MOVLQSX      (BX), AX
	IMULQ        R11, AX
	VMOVUPS      (SI)(AX*1), Y3
	VSUBPS       Y0, Y3, Y3
	VBROADCASTSS (DX), Y4
	VBROADCASTSS 4(DX), Y5
	VFMADD231PS  Y3, Y4, Y1
	VFMADD231PS  Y3, Y5, Y2
	ADDQ         $4, BX
	ADDQ         $8, DX
	DECQ         CX
	JNZ          rise

	VMOVUPS     (R9), Y3
	VSUBPS      Y0, Y3, Y3
	VFMADD231PS Y1, Y1, Y10
	VFMADD231PS Y1, Y2, Y11
	VFMADD231PS Y2, Y2, Y12
	VFMADD231PS Y3, Y1, Y13
	VFMADD231PS Y3, Y2, Y14
	VFMADD231PS Y3, Y3, Y15
	ADDQ        $32, SI
	ADDQ        $32, R8
	ADDQ        $32, R9
	SUBQ        $8, R10
	JG          columns

	MOVQ         out+0(FP), DI
	VHADDPS      Y11, Y10, Y10
	VHADDPS      Y13, Y12, Y12
	VHADDPS      Y12, Y10, Y10
	VEXTRACTF128 $1, Y10, X0
	VADDPS       X0, X10, X10
	VMOVUPS      X10, (DI)
	VHADDPS      Y15, Y14, Y14
	VHADDPS      Y14, Y14, Y14
	VEXTRACTF128 $1, Y14, X0
	VADDPS       X0, X14, X14
	VMOVQ        X14, 16(DI)
	VZEROUPPER
	RET

// n is positive.
TEXT ·substituteVector(SB), NOSPLIT, $0-48
	MOVQ x+0(FP), DI
	MOVQ start+8(FP), R8
	MOVQ rows+16(FP), R9
	MOVQ lower+24(FP), R10
	MOVQ inverse+32(FP), R11
	MOVQ n+40(FP), R12
	MOVQ DI, SI              // the column's own entry of x
	XORQ BX, BX              // the column
	XORQ CX, CX              // the entry of the factor

forward:
	MOVLQSX 4(R8)(BX*4), DX
	VMOVUPD (SI), Y0
	CMPQ    CX, DX
	JGE     nextForward

scatter:
	MOVLQSX      (R9)(CX*4), AX
	SHLQ         $5, AX
	VBROADCASTSD (R10)(CX*8), Y1
	VFNMADD213PD (DI)(AX*1), Y0, Y1
	VMOVUPD      Y1, (DI)(AX*1)
	INCQ         CX
	CMPQ         CX, DX
	JL           scatter

nextForward:
	ADDQ $32, SI
	INCQ BX
	CMPQ BX, R12
	JL   forward

// Two sums take turns, the rows that were solved last coming last.
backward:
	SUBQ         $32, SI
	DECQ         BX
	MOVLQSX      (R8)(BX*4), DX
	VBROADCASTSD (R11)(BX*8), Y0
	VMULPD       (SI), Y0, Y0
	VXORPD       Y2, Y2, Y2

gather:
	CMPQ         CX, DX
	JLE          nextBackward
	DECQ         CX
	MOVLQSX      (R9)(CX*4), AX
	SHLQ         $5, AX
	VBROADCASTSD (R10)(CX*8), Y1
	VFNMADD231PD (DI)(AX*1), Y1, Y0
	VMOVAPD      Y0, Y1
	VMOVAPD      Y2, Y0
	VMOVAPD      Y1, Y2
	JMP          gather

nextBackward:
	VADDPD  Y2, Y0, Y0
	VMOVUPD Y0, (SI)
	TESTQ   BX, BX
	JG      backward
	VZEROUPPER
	RET

// DISTANCE leaves in X0 the squared distance of row AX from the query, which has R10 bytes.
#define DISTANCE(columns) \
	MOVQ         AX, R12;          \
	IMULQ        R10, R12;         \
	ADDQ         SI, R12;          \
	VMOVUPS      (R12), Y0;        \
	VSUBPS       Y4, Y0, Y0;       \
	VMULPS       Y0, Y0, Y0;       \
	MOVQ         $32, R13;         \
columns:                           \
	VMOVUPS      (R12)(R13*1), Y1; \
	VSUBPS       (DI)(R13*1), Y1, Y1; \
	VFMADD231PS  Y1, Y1, Y0;       \
	ADDQ         $32, R13;         \
	CMPQ         R13, R10;         \
	JL           columns;          \
	VEXTRACTF128 $1, Y0, X1;       \
	VADDPS       X1, X0, X0;       \
	VMOVHLPS     X0, X0, X1;       \
	VADDPS       X1, X0, X0;       \
	VMOVSHDUP    X0, X1;           \
	VADDSS       X1, X0, X0

// dim is a multiple of 8, and at least 16. Distances are not negative, so they compare as integers.
TEXT ·descendVector(SB), NOSPLIT, $8-52
	MOVQ    rows+0(FP), SI
	MOVQ    query+8(FP), DI
	MOVQ    dim+16(FP), R10
	SHLQ    $2, R10
	MOVQ    index+32(FP), R9
	MOVLQSX from+40(FP), AX
	VMOVUPS (DI), Y4
	DISTANCE(firstColumns)
	VMOVD   X0, R11          // the least distance
	MOVQ    AX, BX           // and its row

hop:
	MOVQ    BX, last-8(SP)
	MOVQ    start+24(FP), R8
	MOVLQSX (R8)(BX*4), CX
	MOVLQSX 4(R8)(BX*4), DX

neighbour:
	CMPQ    CX, DX
	JGE     hopped
	MOVLQSX (R9)(CX*4), AX
	DISTANCE(laterColumns)
	VMOVD   X0, R8
	CMPL    R8, R11
	CMOVLCS R8, R11
	CMOVQCS AX, BX
	INCQ    CX
	JMP     neighbour

hopped:
	CMPQ BX, last-8(SP)
	JNE  hop
	MOVL BX, ret+48(FP)
	VZEROUPPER
	RET

// n is a positive multiple of 8. The second pass finds what the first has measured.
TEXT ·leastVector(SB), NOSPLIT, $0-24
	MOVQ    values+0(FP), SI
	MOVQ    n+8(FP), CX
	VMOVUPS (SI), Y0
	XORQ    AX, AX

measure:
	VMINPS (SI)(AX*4), Y0, Y0
	ADDQ   $8, AX
	CMPQ   AX, CX
	JL     measure

	VPERM2F128 $1, Y0, Y0, Y1
	VMINPS     Y1, Y0, Y0
	VPERMILPS  $0x4e, Y0, Y1
	VMINPS     Y1, Y0, Y0
	VPERMILPS  $0xb1, Y0, Y1
	VMINPS     Y1, Y0, Y0
	XORQ       AX, AX

find:
	VCMPPS    $0, (SI)(AX*4), Y0, Y1
	VMOVMSKPS Y1, BX
	TESTL     BX, BX
	JNZ       found
	ADDQ      $8, AX
	CMPQ      AX, CX
	JL        find
	XORQ      AX, AX
	MOVL      $1, BX

found:
	BSFL BX, BX
	ADDQ BX, AX
	MOVQ AX, ret+16(FP)
	VZEROUPPER
	RET
