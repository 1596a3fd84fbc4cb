//go:build !purego

// AVX2 kernels. kernels.go has their plain twins, with the bounds. A row of Width residues is four registers.

#include "textflag.h"

#define P       Y14
#define INVERSE Y15

// t = t / 2^32 modulo P, overwriting u.
#define REDUCE(t, u) \
	VPMULUDQ INVERSE, t, u \
	VPMULUDQ P, u, u       \
	VPSUBQ   u, t, t       \
	VPSRLQ   $32, t, t     \
	VPADDD   P, t, u       \
	VPMINUD  u, t, t

// A quarter of a row of dst = (x a + y b + z c) / 2^32.
#define MIX(offset, x, y, z) \
	VPMULUDQ offset(SI), x, Y12 \
	VPMULUDQ offset(BX), y, Y13 \
	VPADDQ   Y13, Y12, Y12      \
	VPMULUDQ offset(DX), z, Y13 \
	VPADDQ   Y13, Y12, Y12      \
	REDUCE(Y12, Y13)            \
	VMOVDQU  Y12, offset(DI)

// A quarter of x, P - y and P - z.
#define FACTORS(offset, x, y, z) \
	VMOVDQU offset(R8), x    \
	VPSUBQ  offset(R9), P, y \
	VPSUBQ  offset(R10), P, z

// func mixVector(p, inverse uint64, dst, a, b, c *uint64, rows int, x, y, z *Lanes)
TEXT ·mixVector(SB), NOSPLIT, $0-80
	VPBROADCASTQ p+0(FP), P
	VPBROADCASTQ inverse+8(FP), INVERSE
	MOVQ         dst+16(FP), DI
	MOVQ         a+24(FP), SI
	MOVQ         b+32(FP), BX
	MOVQ         c+40(FP), DX
	MOVQ         rows+48(FP), CX
	MOVQ         x+56(FP), R8
	MOVQ         y+64(FP), R9
	MOVQ         z+72(FP), R10
	FACTORS(0, Y0, Y1, Y2)
	FACTORS(32, Y3, Y4, Y5)
	FACTORS(64, Y6, Y7, Y8)
	FACTORS(96, Y9, Y10, Y11)

row:
	MIX(0, Y0, Y1, Y2)
	MIX(32, Y3, Y4, Y5)
	MIX(64, Y6, Y7, Y8)
	MIX(96, Y9, Y10, Y11)
	ADDQ $128, DI
	ADDQ $128, SI
	ADDQ $128, BX
	ADDQ $128, DX
	DECQ CX
	JNZ  row
	VZEROUPPER
	RET

// sum += a quarter of the row × the weight in Y4.
#define ADDPRODUCT(offset, sum) \
	VPMULUDQ offset(BX), Y4, Y5 \
	VPADDQ   Y5, sum, sum

// sum = its high half × the wrap in Y12 + its low half. Y13 is zero.
#define FOLD(sum) \
	VPSRLQ   $32, sum, Y5         \
	VPMULUDQ Y12, Y5, Y5          \
	VPBLENDD $0xaa, Y13, sum, sum \
	VPADDQ   Y5, sum, sum

// func weighVector(p, inverse uint64, dst *Lanes, weights, rows *uint64, count int, wrap uint64)
TEXT ·weighVector(SB), NOSPLIT, $0-56
	VPBROADCASTQ p+0(FP), P
	VPBROADCASTQ inverse+8(FP), INVERSE
	MOVQ         dst+16(FP), DI
	MOVQ         weights+24(FP), SI
	MOVQ         rows+32(FP), BX
	MOVQ         count+40(FP), CX
	VPBROADCASTQ wrap+48(FP), Y12
	VPXOR        Y13, Y13, Y13
	VPXOR        Y0, Y0, Y0
	VPXOR        Y1, Y1, Y1
	VPXOR        Y2, Y2, Y2
	VPXOR        Y3, Y3, Y3

block:
	MOVQ    $8, DX
	CMPQ    CX, DX
	CMOVQLT CX, DX
	SUBQ    DX, CX

row:
	VPBROADCASTQ (SI), Y4
	ADDPRODUCT(0, Y0)
	ADDPRODUCT(32, Y1)
	ADDPRODUCT(64, Y2)
	ADDPRODUCT(96, Y3)
	ADDQ         $8, SI
	ADDQ         $128, BX
	DECQ         DX
	JNZ          row
	FOLD(Y0)
	FOLD(Y1)
	FOLD(Y2)
	FOLD(Y3)
	TESTQ        CX, CX
	JNZ          block
	REDUCE(Y0, Y5)
	REDUCE(Y1, Y5)
	REDUCE(Y2, Y5)
	REDUCE(Y3, Y5)
	VMOVDQU      Y0, (DI)
	VMOVDQU      Y1, 32(DI)
	VMOVDQU      Y2, 64(DI)
	VMOVDQU      Y3, 96(DI)
	VZEROUPPER
	RET

#define PRODUCT(offset, t) \
	VMOVDQU  offset(SI), t \
	VPMULUDQ offset(BX), t, t

// to = the sum of the four lanes of y, whose lower half is x.
#define TOTAL(y, x, to) \
	VEXTRACTI128 $1, y, X2 \
	VPADDQ       X2, x, x  \
	VPSRLDQ      $8, x, X2 \
	VPADDQ       X2, x, x  \
	VMOVQ        x, to

// func dotVector(a, b *uint64, rows int) (high, low uint64)
TEXT ·dotVector(SB), NOSPLIT, $0-40
	MOVQ  a+0(FP), SI
	MOVQ  b+8(FP), BX
	MOVQ  rows+16(FP), CX
	VPXOR Y0, Y0, Y0      // the high halves
	VPXOR Y1, Y1, Y1      // the whole, modulo 2^64

row:
	PRODUCT(0, Y2)
	PRODUCT(32, Y3)
	PRODUCT(64, Y4)
	PRODUCT(96, Y5)
	VPADDQ Y3, Y2, Y2
	VPADDQ Y5, Y4, Y4
	VPADDQ Y4, Y2, Y2
	VPADDQ Y2, Y1, Y1
	VPSRLQ $32, Y2, Y2
	VPADDQ Y2, Y0, Y0
	ADDQ   $128, SI
	ADDQ   $128, BX
	DECQ   CX
	JNZ    row
	TOTAL(Y0, X0, AX)
	TOTAL(Y1, X1, DX)
	MOVQ   AX, high+24(FP)
	SHLQ   $32, AX
	SUBQ   AX, DX
	MOVQ   DX, low+32(FP)
	VZEROUPPER
	RET

// A quarter of the row at DI = a + b, for a in Y4 and b in Y5.
#define SUM(offset) \
	VPADDD  Y5, Y4, Y6 \
	VPSUBD  P, Y6, Y7  \
	VPMINUD Y7, Y6, Y6 \
	VMOVDQU Y6, offset(DI)

// Quarters of the rows at DI and DI + DX = a + bw and a - bw.
#define FORTH(offset, w) \
	VMOVDQU  offset(DI), Y4          \
	VPMULUDQ offset(DI)(DX*1), w, Y5 \
	REDUCE(Y5, Y6)                   \
	SUM(offset)                      \
	VPSUBD   Y5, Y4, Y4              \
	VPADDD   P, Y4, Y5               \
	VPMINUD  Y5, Y4, Y4              \
	VMOVDQU  Y4, offset(DI)(DX*1)

// The same = a + b and (a - b) w.
#define BACK(offset, w) \
	VMOVDQU  offset(DI), Y4       \
	VMOVDQU  offset(DI)(DX*1), Y5 \
	SUM(offset)                   \
	VPADDD   P, Y4, Y4            \
	VPSUBD   Y5, Y4, Y4           \
	VPMULUDQ w, Y4, Y4            \
	REDUCE(Y4, Y5)                \
	VMOVDQU  Y4, offset(DI)(DX*1)

// func butterfliesVector(p, inverse uint64, x, twiddles *uint64, blocks, halfRows int, back bool)
TEXT ·butterfliesVector(SB), NOSPLIT, $0-49
	VPBROADCASTQ p+0(FP), P
	VPBROADCASTQ inverse+8(FP), INVERSE
	MOVQ         x+16(FP), DI
	MOVQ         twiddles+24(FP), SI
	MOVQ         blocks+32(FP), BX
	MOVQ         halfRows+40(FP), DX
	MOVBLZX      back+48(FP), AX
	SHLQ         $7, DX                 // in bytes

block:
	VMOVDQU (SI), Y0
	VMOVDQU 32(SI), Y1
	VMOVDQU 64(SI), Y2
	VMOVDQU 96(SI), Y3
	MOVQ    DX, CX
	TESTQ   AX, AX
	JNZ     backward

forward:
	FORTH(0, Y0)
	FORTH(32, Y1)
	FORTH(64, Y2)
	FORTH(96, Y3)
	ADDQ $128, DI
	SUBQ $128, CX
	JNZ  forward
	JMP  next

backward:
	BACK(0, Y0)
	BACK(32, Y1)
	BACK(64, Y2)
	BACK(96, Y3)
	ADDQ $128, DI
	SUBQ $128, CX
	JNZ  backward

next:
	ADDQ DX, DI
	ADDQ $128, SI
	DECQ BX
	JNZ  block
	VZEROUPPER
	RET
