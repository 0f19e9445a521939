//go:build !purego

#include "textflag.h"

// COLUMN multiplies one column of b into the three columns of a in Y12-Y14.
#define COLUMN(b, s0, s1, s2) \
	VMOVUPD     (b)(AX*8), Y15; \
	VFMADD231PD Y15, Y12, s0;   \
	VFMADD231PD Y15, Y13, s1;   \
	VFMADD231PD Y15, Y14, s2

// STORE writes the sums of four accumulators side by side.
#define STORE(s0, s1, s2, s3, offset) \
	VHADDPD    s1, s0, s0;        \
	VHADDPD    s3, s2, s2;        \
	VPERM2F128 $0x21, s2, s0, s1; \
	VBLENDPD   $0xc, s2, s0, s0;  \
	VADDPD     s1, s0, s0;        \
	VMOVUPD    s0, offset(DI)

// func tileAVX2(out *[12]float64, a, b *float64, stride, n int)
TEXT ·tileAVX2(SB), NOSPLIT, $0-40
	MOVQ out+0(FP), DI
	MOVQ a+8(FP), SI
	MOVQ b+16(FP), R8
	MOVQ stride+24(FP), AX
	MOVQ n+32(FP), CX
	LEAQ (SI)(AX*8), BX
	LEAQ (BX)(AX*8), DX
	LEAQ (R8)(AX*8), R9
	LEAQ (R9)(AX*8), R10
	LEAQ (R10)(AX*8), R11
	VXORPD Y0, Y0, Y0
	VXORPD Y1, Y1, Y1
	VXORPD Y2, Y2, Y2
	VXORPD Y3, Y3, Y3
	VXORPD Y4, Y4, Y4
	VXORPD Y5, Y5, Y5
	VXORPD Y6, Y6, Y6
	VXORPD Y7, Y7, Y7
	VXORPD Y8, Y8, Y8
	VXORPD Y9, Y9, Y9
	VXORPD Y10, Y10, Y10
	VXORPD Y11, Y11, Y11
	XORQ AX, AX

loop:
	VMOVUPD (SI)(AX*8), Y12
	VMOVUPD (BX)(AX*8), Y13
	VMOVUPD (DX)(AX*8), Y14
	COLUMN(R8, Y0, Y4, Y8)
	COLUMN(R9, Y1, Y5, Y9)
	COLUMN(R10, Y2, Y6, Y10)
	COLUMN(R11, Y3, Y7, Y11)
	ADDQ $4, AX
	CMPQ AX, CX
	JLT  loop
	STORE(Y0, Y1, Y2, Y3, 0)
	STORE(Y4, Y5, Y6, Y7, 32)
	STORE(Y8, Y9, Y10, Y11, 64)
	VZEROUPPER
	RET
