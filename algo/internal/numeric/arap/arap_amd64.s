//go:build amd64 && !purego

#include "textflag.h"

// In both functions a register holds a vector and one number of junk. Results are stored in
// ascending order, so that each overwrites the junk of the one before. n is positive, and no row is empty.

TEXT ·momentsVector(SB), NOSPLIT, $0-64
	MOVQ out+0(FP), DI
	MOVQ placed+8(FP), SI
	MOVQ rotations+16(FP), R8
	MOVQ shares+24(FP), R9
	MOVQ start+32(FP), R10
	MOVQ index+40(FP), R11
	MOVQ edges+48(FP), R12
	MOVQ n+56(FP), R13
	MOVQ SI, DX             // the node's own place

node:
	MOVL    4(R10), CX
	SUBL    (R10), CX
	VMOVUPD (DX), Y15
	VXORPD  Y0, Y0, Y0 // the rows of the moments
	VXORPD  Y1, Y1, Y1
	VXORPD  Y2, Y2, Y2
	VXORPD  Y3, Y3, Y3 // the rows of the sum of rotations
	VXORPD  Y4, Y4, Y4
	VXORPD  Y5, Y5, Y5

edge:
	MOVLQSX     (R11), AX
	LEAQ        (AX)(AX*2), AX
	VMOVUPD     (SI)(AX*8), Y6
	VSUBPD      Y15, Y6, Y6
	VMOVUPD     (R12), Y7
	VPERMPD     $0x00, Y6, Y8
	VPERMPD     $0x55, Y6, Y9
	VPERMPD     $0xaa, Y6, Y10
	VFMADD231PD Y7, Y8, Y0
	VFMADD231PD Y7, Y9, Y1
	VFMADD231PD Y7, Y10, Y2
	LEAQ        (AX)(AX*2), AX
	VADDPD      (R8)(AX*8), Y3, Y3
	VADDPD      24(R8)(AX*8), Y4, Y4
	VADDPD      48(R8)(AX*8), Y5, Y5
	ADDQ        $4, R11
	ADDQ        $24, R12
	DECL        CX
	JG          edge

	VBROADCASTSD (R9), Y6
	VFMADD231PD  Y3, Y6, Y0
	VFMADD231PD  Y4, Y6, Y1
	VFMADD231PD  Y5, Y6, Y2
	VMOVUPD      Y0, (DI)
	VMOVUPD      Y1, 24(DI)
	VMOVUPD      Y2, 48(DI)
	ADDQ         $72, DI
	ADDQ         $24, DX
	ADDQ         $8, R9
	ADDQ         $4, R10
	DECQ         R13
	JG           node
	VZEROUPPER
	RET

TEXT ·forcesVector(SB), NOSPLIT, $0-56
	MOVQ         out+0(FP), DI
	MOVQ         rotations+8(FP), R8
	MOVQ         scales+16(FP), R9
	MOVQ         start+24(FP), R10
	MOVQ         index+32(FP), R11
	MOVQ         edges+40(FP), R12
	MOVQ         n+48(FP), R13
	MOVQ         R8, DX                  // the node's own rotation
	MOVQ         R9, BX                  // and its scale
	MOVQ         $0xbfe0000000000000, AX // -0.5
	VMOVQ        AX, X14
	VBROADCASTSD X14, Y14
	VXORPD       Y13, Y13, Y13

node:
	MOVL   4(R10), CX
	SUBL   (R10), CX
	VXORPD Y0, Y0, Y0 // the terms of the three scalar products
	VXORPD Y1, Y1, Y1
	VXORPD Y2, Y2, Y2
	VXORPD Y3, Y3, Y3 // the sum of the edges

edge:
	MOVLQSX      (R11), AX
	VMOVUPD      (R12), Y7
	VBROADCASTSD (R9)(AX*8), Y6
	VADDPD       Y7, Y3, Y3
	VMULPD       Y7, Y6, Y6
	LEAQ         (AX)(AX*8), AX
	VFMADD231PD  (R8)(AX*8), Y6, Y0
	VFMADD231PD  24(R8)(AX*8), Y6, Y1
	VFMADD231PD  48(R8)(AX*8), Y6, Y2
	ADDQ         $4, R11
	ADDQ         $24, R12
	DECL         CX
	JG           edge

	VBROADCASTSD (BX), Y6
	VMULPD       Y3, Y6, Y6
	VFMADD231PD  (DX), Y6, Y0
	VFMADD231PD  24(DX), Y6, Y1
	VFMADD231PD  48(DX), Y6, Y2
	VBLENDPD     $8, Y13, Y0, Y0
	VBLENDPD     $8, Y13, Y1, Y1
	VBLENDPD     $8, Y13, Y2, Y2
	VHADDPD      Y1, Y0, Y0
	VHADDPD      Y13, Y2, Y2
	VPERM2F128   $0x20, Y2, Y0, Y1
	VPERM2F128   $0x31, Y2, Y0, Y3
	VADDPD       Y3, Y1, Y1
	VMULPD       Y14, Y1, Y1
	VMOVUPD      Y1, (DI)
	ADDQ         $24, DI
	ADDQ         $72, DX
	ADDQ         $8, BX
	ADDQ         $4, R10
	DECQ         R13
	JG           node
	VZEROUPPER
	RET
