//go:build !purego

// NEON kernels. kernels.go has their plain twins, with the bounds. VLD2 puts the low halves of four
// residues, a quarter of a row, in one register; their products take two.

#include "textflag.h"

// The assembler lacks these. They take register numbers, the destination last, and multiply 32-bit lanes:
// the lower two (L) or the upper two (L2) to 64 bits, adding (MLA) or subtracting (MLS), or all four to 32 bits.
#define UMULL(m, n, d)  WORD $(0x2ea0c000 | m<<16 | n<<5 | d)
#define UMULL2(m, n, d) WORD $(0x6ea0c000 | m<<16 | n<<5 | d)
#define UMLAL(m, n, d)  WORD $(0x2ea08000 | m<<16 | n<<5 | d)
#define UMLAL2(m, n, d) WORD $(0x6ea08000 | m<<16 | n<<5 | d)
#define UMLSL(m, n, d)  WORD $(0x2ea0a000 | m<<16 | n<<5 | d)
#define UMLSL2(m, n, d) WORD $(0x6ea0a000 | m<<16 | n<<5 | d)
#define MUL4(m, n, d)   WORD $(0x4ea09c00 | m<<16 | n<<5 | d)

// p in V30, its inverse in V31, and zero in V29.
#define MODULUS \
	MOVD p+0(FP), R8       \
	MOVD inverse+8(FP), R9 \
	VDUP R8, V30.S4        \
	VDUP R9, V31.S4        \
	VEOR V29.B16, V29.B16, V29.B16

// V28 = the four sums in V24 and V25, over 2^32 modulo p.
#define DIVIDE \
	VUZP1  V25.S4, V24.S4, V26.S4 \
	MUL4(31, 26, 26)              \
	UMLSL(30, 26, 24)             \
	UMLSL2(30, 26, 25)            \
	VUZP2  V25.S4, V24.S4, V28.S4 \
	VADD   V30.S4, V28.S4, V26.S4 \
	VUMIN  V26.S4, V28.S4, V28.S4

// Stores the same at R0.
#define REDUCE \
	DIVIDE \
	VST2.P [V28.S4, V29.S4], 32(R0)

// A quarter of x, p - y and p - z.
#define FACTORS(x, y, z) \
	VLD2.P 32(R5), [V16.S4, V17.S4] \
	VLD2.P 32(R6), [V18.S4, V19.S4] \
	VLD2.P 32(R7), [V20.S4, V21.S4] \
	VMOV   V16.B16, x.B16           \
	VSUB   V18.S4, V30.S4, y.S4     \
	VSUB   V20.S4, V30.S4, z.S4

// A quarter of a row of dst = (x a + y b + z c) / 2^32.
#define MIX(x, y, z) \
	VLD2.P 32(R1), [V16.S4, V17.S4] \
	VLD2.P 32(R2), [V18.S4, V19.S4] \
	VLD2.P 32(R3), [V20.S4, V21.S4] \
	UMULL(x, 16, 24)                \
	UMULL2(x, 16, 25)               \
	UMLAL(y, 18, 24)                \
	UMLAL2(y, 18, 25)               \
	UMLAL(z, 20, 24)                \
	UMLAL2(z, 20, 25)               \
	REDUCE

// func mixVector(p, inverse uint64, dst, a, b, c *uint64, rows int, x, y, z *Lanes)
TEXT ·mixVector(SB), NOSPLIT, $0-80
	MODULUS
	MOVD dst+16(FP), R0
	MOVD a+24(FP), R1
	MOVD b+32(FP), R2
	MOVD c+40(FP), R3
	MOVD rows+48(FP), R4
	MOVD x+56(FP), R5
	MOVD y+64(FP), R6
	MOVD z+72(FP), R7
	FACTORS(V0, V1, V2)
	FACTORS(V3, V4, V5)
	FACTORS(V6, V7, V8)
	FACTORS(V9, V10, V11)

row:
	MIX(0, 1, 2)
	MIX(3, 4, 5)
	MIX(6, 7, 8)
	MIX(9, 10, 11)
	SUBS $1, R4
	BNE  row
	RET

#define CLEAR(s, t) \
	VEOR s.B16, s.B16, s.B16 \
	VEOR t.B16, t.B16, t.B16

// Sums s and t += a quarter of the row at R2 × V18.
#define ADDPRODUCT(s, t) \
	VLD2.P 32(R2), [V16.S4, V17.S4] \
	UMLAL(18, 16, s)                \
	UMLAL2(18, 16, t)

// Sums s and t, numbered i and j, = their high halves × the wrap in V27 + their low halves, which V23 masks.
#define FOLD(s, t, i, j) \
	VUZP2 t.S4, s.S4, V16.S4    \
	VAND  V23.B16, s.B16, s.B16 \
	VAND  V23.B16, t.B16, t.B16 \
	UMLAL(27, 16, i)            \
	UMLAL2(27, 16, j)

#define STORE(s, t) \
	VMOV s.B16, V24.B16 \
	VMOV t.B16, V25.B16 \
	REDUCE

// func weighVector(p, inverse uint64, dst *Lanes, weights, rows *uint64, count int, wrap uint64)
TEXT ·weighVector(SB), NOSPLIT, $0-56
	MODULUS
	MOVD dst+16(FP), R0
	MOVD weights+24(FP), R1
	MOVD rows+32(FP), R2
	MOVD count+40(FP), R3
	MOVD wrap+48(FP), R4
	VDUP R4, V27.S4
	MOVD $0xffffffff, R4
	VDUP R4, V23.D2
	CLEAR(V0, V1)
	CLEAR(V2, V3)
	CLEAR(V4, V5)
	CLEAR(V6, V7)

block:
	MOVD $8, R4
	CMP  R4, R3
	CSEL LT, R3, R4, R4
	SUB  R4, R3

row:
	MOVD.P 8(R1), R5
	VDUP   R5, V18.S4
	ADDPRODUCT(0, 1)
	ADDPRODUCT(2, 3)
	ADDPRODUCT(4, 5)
	ADDPRODUCT(6, 7)
	SUBS   $1, R4
	BNE    row
	FOLD(V0, V1, 0, 1)
	FOLD(V2, V3, 2, 3)
	FOLD(V4, V5, 4, 5)
	FOLD(V6, V7, 6, 7)
	CBNZ   R3, block
	STORE(V0, V1)
	STORE(V2, V3)
	STORE(V4, V5)
	STORE(V6, V7)
	RET

// V2 and V3 += the products of a quarter of the rows at R1 and R2.
#define ADDPRODUCTS \
	VLD2.P 32(R1), [V18.S4, V19.S4] \
	ADDPRODUCT(2, 3)

// func dotVector(a, b *uint64, rows int) (high, low uint64)
TEXT ·dotVector(SB), NOSPLIT, $0-40
	MOVD a+0(FP), R1
	MOVD b+8(FP), R2
	MOVD rows+16(FP), R3
	CLEAR(V0, V1)        // the high halves, and the whole modulo 2^64

row:
	CLEAR(V2, V3)
	ADDPRODUCTS
	ADDPRODUCTS
	ADDPRODUCTS
	ADDPRODUCTS
	VUSRA $32, V2.D2, V0.D2
	VUSRA $32, V3.D2, V0.D2
	VADD  V2.D2, V1.D2, V1.D2
	VADD  V3.D2, V1.D2, V1.D2
	SUBS  $1, R3
	BNE   row
	VMOV  V0.D[0], R4
	VMOV  V0.D[1], R5
	VMOV  V1.D[0], R6
	VMOV  V1.D[1], R7
	ADD   R5, R4
	ADD   R7, R6
	SUB   R4<<32, R6
	MOVD  R4, high+24(FP)
	MOVD  R6, low+32(FP)
	RET

// A quarter of the row at R0 = a + b, for a in V16 and b in V18. Then V16 = a - b + p.
#define SUM \
	VADD   V18.S4, V16.S4, V28.S4   \
	VSUB   V30.S4, V28.S4, V26.S4   \
	VUMIN  V26.S4, V28.S4, V28.S4   \
	VST2.P [V28.S4, V29.S4], 32(R0) \
	VADD   V30.S4, V16.S4, V16.S4   \
	VSUB   V18.S4, V16.S4, V16.S4

// Quarters of the rows at R0 and R1 = a + bw and a - bw.
#define FORTH(w) \
	VLD2   (R0), [V16.S4, V17.S4] \
	VLD2   (R1), [V18.S4, V19.S4] \
	UMULL(w, 18, 24)              \
	UMULL2(w, 18, 25)             \
	DIVIDE                        \
	VMOV   V28.B16, V18.B16       \
	SUM                           \
	VSUB   V30.S4, V16.S4, V26.S4 \
	VUMIN  V26.S4, V16.S4, V28.S4 \
	VST2.P [V28.S4, V29.S4], 32(R1)

// The same = a + b and (a - b) w.
#define BACK(w) \
	VLD2   (R0), [V16.S4, V17.S4] \
	VLD2   (R1), [V18.S4, V19.S4] \
	SUM                           \
	UMULL(w, 16, 24)              \
	UMULL2(w, 16, 25)             \
	DIVIDE                        \
	VST2.P [V28.S4, V29.S4], 32(R1)

// func butterfliesVector(p, inverse uint64, x, twiddles *uint64, blocks, halfRows int, back bool)
TEXT ·butterfliesVector(SB), NOSPLIT, $0-49
	MODULUS
	MOVD  x+16(FP), R0
	MOVD  twiddles+24(FP), R2
	MOVD  blocks+32(FP), R3
	MOVD  halfRows+40(FP), R4
	MOVBU back+48(FP), R5

block:
	VLD2.P 32(R2), [V0.S4, V1.S4]
	VLD2.P 32(R2), [V2.S4, V3.S4]
	VLD2.P 32(R2), [V4.S4, V5.S4]
	VLD2.P 32(R2), [V6.S4, V7.S4]
	ADD    R4<<7, R0, R1
	MOVD   R4, R6
	CBNZ   R5, backward

forward:
	FORTH(0)
	FORTH(2)
	FORTH(4)
	FORTH(6)
	SUBS $1, R6
	BNE  forward
	B    next

backward:
	BACK(0)
	BACK(2)
	BACK(4)
	BACK(6)
	SUBS $1, R6
	BNE  backward

next:
	MOVD R1, R0
	SUBS $1, R3
	BNE  block
	RET
