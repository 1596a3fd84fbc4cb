package asm

import (
	"fmt"
	"math"
	"strings"
)

// These restate the grid balls of package runtime, whose gridBall.sum derives each step below.
const (
	gridBits     = 43
	maxGridTerms = 16
	maxGridScale = 0x1p320
	maxGridGain  = 0x1p30
)

// A GridKernel is the parts of the assembly function that takes a prelude's batches of sums.
type GridKernel struct {
	Body  string
	Frame int // bytes of stack
	Data  string
}

// The aligned stack at R14 has these vectors, and then a record for each term.
const (
	strideSlot = 32 * iota
	offsetSlot
	unitSlot
	inverseUnitSlot
	spillSlot
	firstRecord = spillSlot + 32*6
)

type gridPrinter struct {
	text, data strings.Builder
	places     map[uint64]int
	limbs      int
}

// GridSums returns the kernel for amd64 with AVX2 and FMA, for any number of limbs from 2 up to most.
//
// Its body takes the steps in SI, the memory in DI, the stride in AX, the limbs in BX and the aligned stack in R14. It
// ends by a jump to the label done, with SI past the batches.
func GridSums(most int) GridKernel {
	g := &gridPrinter{places: map[uint64]int{}}
	g.lines("VMOVD AX, X0; VPBROADCASTW X0, X0; VMOVDQA X0, %d(R14)", strideSlot)
	for k := 2; k < most; k++ {
		g.lines("CMPQ BX, $%d; JEQ batch%[1]d", k)
	}
	for g.limbs = most; g.limbs >= 2; g.limbs-- {
		g.label("batch")
		g.lines("MOVBLZX (SI), R13; INCQ SI; SUBL $'!', R13; JEQ done")
		g.gatherTerms()
		g.addTerms()
		g.normalise()
		g.scatter()
		g.shiftDown()
	}
	fmt.Fprintf(&g.data, "GLOBL vectors<>(SB), RODATA|NOPTR, $%d\n", 32*len(g.places))
	return GridKernel{g.text.String(), 32 + firstRecord + maxGridTerms*32*(2+2*most), g.data.String()}
}

// lines prints instructions that "; " separates.
func (g *gridPrinter) lines(format string, args ...any) {
	g.text.WriteString("\t" + strings.ReplaceAll(fmt.Sprintf(format, args...), "; ", "\n\t") + "\n")
}

func (g *gridPrinter) label(name string) { fmt.Fprintf(&g.text, "%s%d:\n", name, g.limbs) }

// pattern returns the operand for a vector with the same bits in each lane.
func (g *gridPrinter) pattern(bits uint64) string {
	if _, ok := g.places[bits]; !ok {
		g.places[bits] = 32 * len(g.places)
		for lane := range 4 {
			fmt.Fprintf(&g.data, "DATA vectors<>+%d(SB)/8, $%#016x\n", g.places[bits]+8*lane, bits)
		}
	}
	return fmt.Sprintf("vectors<>+%d(SB)", g.places[bits])
}

func (g *gridPrinter) number(x float64) string { return g.pattern(math.Float64bits(x)) }
func (g *gridPrinter) offset(i int) string     { return g.number(math.Ldexp(1.5, 52-gridBits*(i+1))) }
func (g *gridPrinter) sizeMask() string        { return g.pattern(1<<63 - 1) }

// A term's record at R12 has its signed scale, its spread, and the limbs of its factors.
func (g *gridPrinter) limb(factor, i int) string {
	return fmt.Sprintf("%d(R12)", 32*(2+factor*g.limbs+i))
}

func (g *gridPrinter) nextRecord(loop string) {
	g.lines("ADDQ $%d, R12; CMPQ R12, R13; JCS %s%d", 32*(2+2*g.limbs), loop, g.limbs)
}

var indices = [2][4]string{{"AX", "BX", "CX", "DX"}, {"R8", "R9", "R10", "R11"}}

// decode turns the registers that X0 has as text into indices of the memory.
func (g *gridPrinter) decode(groups int) {
	const everyWord = 0x0001_0001_0001_0001
	g.lines("VPMADDUBSW %s, X0, X0; VPSUBW %s, X0, X0", g.pattern((1<<8+94)*everyWord), g.pattern(95*'!'*everyWord))
	g.lines("VPMULLW %d(R14), X0, X0; VMOVDQA X0, %d(R14)", strideSlot, offsetSlot)
	for i := range 4 * groups {
		g.lines("MOVWLZX %d(R14), %s", offsetSlot+2*i, indices[i/4][i%4])
	}
}

// gather loads the numbers at a place of four balls into one vector, and those at the next into another, if it is named.
func (g *gridPrinter) gather(factor, place int, first, second string) {
	for half := range 2 {
		g.lines("VMOVUPD %d(DI)(%s*8), X%d; VINSERTF128 $1, %[1]d(DI)(%[4]s*8), Y%[3]d, Y%[3]d", 8*place, indices[factor][half], half, indices[factor][half+2])
	}
	if g.lines("VUNPCKLPD Y1, Y0, %s", first); second != "" {
		g.lines("VUNPCKHPD Y1, Y0, %s", second)
	}
}

func (g *gridPrinter) gatherTerms() {
	g.lines("// Gather each term's record, and add up the scales in Y4.")
	g.lines("LEAQ %d(R14), R12; IMULQ $%d, R13; ADDQ R12, R13", firstRecord, 32*(2+2*g.limbs))
	g.lines("VMOVUPD %s, Y4", g.number(maxGridGain/maxGridScale))
	g.label("gather")
	g.lines("VMOVDQU (SI), X0")
	g.decode(2)
	g.gather(0, 0, "Y2", "Y5")
	g.gather(1, 0, "Y3", "Y6")
	g.lines("VPMOVSXBD 16(SI), X0; VCVTDQ2PD X0, Y0; VSUBPD %s, Y0, Y0; ADDQ $20, SI", g.number('-'))
	g.lines("VMULPD Y3, Y2, Y2; VMULPD Y0, Y2, Y2; VMOVAPD Y2, (R12); VANDPD %s, Y2, Y2; VADDPD Y2, Y4, Y4", g.sizeMask())
	for factor, size := range []string{"Y7", "Y8"} {
		for i := 0; i < g.limbs; i += 2 {
			if i+1 == g.limbs {
				g.gather(factor, 2+i, "Y2", "")
			} else {
				g.gather(factor, 2+i, "Y2", "Y3")
				g.lines("VMOVAPD Y3, %s", g.limb(factor, i+1))
			}
			if g.lines("VMOVAPD Y2, %s", g.limb(factor, i)); i == 0 {
				g.lines("VANDPD %s, Y2, %s; VADDPD %s, %[2]s, %[2]s", g.sizeMask(), size, g.number(math.Ldexp(1, -gridBits)))
			}
		}
	}
	g.lines("VADDPD Y5, Y7, Y7; VMULPD Y5, Y8, Y8; VFMADD231PD Y6, Y7, Y8; VMOVAPD Y8, 32(R12)")
	g.nextRecord("gather")
	g.lines("VMULPD %s, Y4, Y0", g.number(1+0x1p-10))
	g.powerAbove()
	g.lines("VMOVAPD Y0, %d(R14); VMOVAPD Y1, %d(R14)", unitSlot, inverseUnitSlot)
}

// powerAbove replaces Y0 by the next power of two, and leaves the inverse of that in Y1.
func (g *gridPrinter) powerAbove() {
	g.lines("VANDPD %s, Y0, Y0; VMOVUPD %s, Y1", g.pattern(0x7ff<<52), g.pattern(0x7fd<<52))
	g.lines("VPSUBQ Y0, Y1, Y1; VADDPD Y0, Y0, Y0")
}

// column returns the place of a column. Y6 to Y15 hold the last ten, which take the most products.
func (g *gridPrinter) column(m int) string {
	if fromEnd := g.limbs - m; fromEnd <= 10 {
		return fmt.Sprintf("Y%d", 16-fromEnd)
	}
	return fmt.Sprintf("%d(R14)", spillSlot+32*m)
}

// inRegister returns a register that has a column, which is the spare one if the column is on the stack.
func (g *gridPrinter) inRegister(m int, spare string) string {
	if place := g.column(m); place[0] == 'Y' {
		return place
	}
	g.lines("VMOVAPD %s, %s", g.column(m), spare)
	return spare
}

// update prints instructions that change a column, which they call "COLUMN".
func (g *gridPrinter) update(m int, format string, args ...any) {
	register := g.inRegister(m, "Y5")
	if g.lines(strings.ReplaceAll(format, "COLUMN", register), args...); register == "Y5" {
		g.lines("VMOVAPD Y5, %s", g.column(m))
	}
}

func (g *gridPrinter) addTerms() {
	k := g.limbs
	g.lines("// Add the terms to the columns. Y0: factor. Y1: rest of the last limb. Y2: shifted limb. Y4: radius.")
	g.lines("LEAQ %d(R14), R12; VXORPD Y4, Y4, Y4", firstRecord)
	for m := range k {
		g.update(m, "VMOVUPD %s, COLUMN", g.offset(m))
	}
	g.label("term")
	g.lines("VMOVAPD (R12), Y0; VMULPD %d(R14), Y0, Y0; VANDPD %s, Y0, Y1", inverseUnitSlot, g.sizeMask())
	g.lines("VFMADD231PD 32(R12), Y1, Y4; VADDPD %s, Y4, Y4", g.number(math.Ldexp(float64(k+2), -gridBits*k)))
	g.label("test")
	g.lines("VCMPPD $0x11, %s, Y1, Y2; VCMPPD $0x1e, %s, Y1, Y3", g.number(math.Ldexp(1, -gridBits)), g.number(0))
	g.lines("VTESTPD Y2, Y3; JNE shift%d", k)
	for i := range k {
		g.lines("VMOVUPD %s, Y3; VFMADD231PD %s, Y0, Y3; VSUBPD %[1]s, Y3, Y3", g.offset(i), g.limb(0, i))
		if i == 0 {
			g.lines("VMOVAPD Y3, Y2")
		} else {
			g.lines("VADDPD Y1, Y3, Y2")
		}
		if i < k-1 {
			g.lines("VMOVAPD Y3, Y1; VFMSUB231PD %s, Y0, Y1", g.limb(0, i))
		}
		g.update(k-1, "VFMADD231PD %s, Y2, COLUMN", g.limb(1, k-1-i))
		for m := k - 2; m >= i; m-- {
			g.update(m, "VMOVAPD COLUMN, Y3; VFMADD231PD %s, Y2, COLUMN; VSUBPD COLUMN, Y3, Y3", g.limb(1, m-i))
			g.update(m+1, "VFMADD231PD %s, Y2, Y3; VADDPD Y3, COLUMN, COLUMN", g.limb(1, m-i))
		}
	}
	g.nextRecord("term")
}

// normalise leaves the scale in Y2, the radius in Y4 and the limbs in the columns.
func (g *gridPrinter) normalise() {
	g.lines("// Multiply by the gain in Y1, and carry.")
	for m := range g.limbs {
		g.update(m, "VSUBPD %s, COLUMN, COLUMN", g.offset(m))
	}
	g.lines("VADDPD %s, %s, Y0", g.column(1), g.inRegister(0, "Y0"))
	g.lines("VANDPD %s, Y0, Y0; VADDPD %s, Y0, Y0", g.sizeMask(), g.number(0.5/maxGridGain))
	g.powerAbove()
	g.lines("VMOVAPD %d(R14), Y2; VCMPPD $0x16, %s, Y2, Y3; VMULPD Y0, Y2, Y2", unitSlot, g.number(maxGridScale))
	g.lines("VMULPD Y1, Y4, Y4; VMULPD %s, Y4, Y4; VORPD Y3, Y4, Y4", g.number(1+0x1p-20))
	g.update(0, "VMULPD Y1, COLUMN, COLUMN")
	for m := 1; m < g.limbs; m++ {
		g.update(m, "VMOVUPD %s, Y0; VFMADD231PD Y1, COLUMN, Y0; VSUBPD %[1]s, Y0, Y0; VFMSUB213PD Y0, Y1, COLUMN", g.offset(m-1))
		g.update(m-1, "VADDPD Y0, COLUMN, COLUMN")
	}
}

func (g *gridPrinter) scatter() {
	g.lines("// Store the four balls.; VMOVQ (SI), X0; ADDQ $8, SI")
	g.decode(1)
	store := func(place int, first, second string) {
		for half, op := range []string{"VUNPCKLPD", "VUNPCKHPD"} {
			g.lines("%s %s, %s, Y0", op, second, first)
			g.lines("VMOVUPD X0, %d(DI)(%s*8); VEXTRACTF128 $1, Y0, %[1]d(DI)(%[3]s*8)", 8*place, indices[0][half], indices[0][half+2])
		}
	}
	store(0, "Y2", "Y4")
	for m := 0; m < g.limbs; m += 2 {
		store(2+m, g.inRegister(m, "Y1"), g.column(min(m+1, g.limbs-1)))
	}
	g.lines("JMP batch%d", g.limbs)
}

func (g *gridPrinter) shiftDown() {
	g.label("shift")
	g.lines("// Move the first factor down by a limb in the lanes whose term is far below the sum.; VANDPD Y3, Y2, Y2")
	for i := g.limbs - 1; i > 0; i-- {
		g.lines("VMOVAPD %s, Y1; VMULPD %s, Y1, Y1", g.limb(0, i-1), g.number(math.Ldexp(1, -gridBits)))
		g.lines("VMOVAPD %s, Y3; VBLENDVPD Y2, Y1, Y3, Y3; VMOVAPD Y3, %[1]s", g.limb(0, i))
	}
	g.lines("VANDNPD %s, Y2, Y3; VMOVAPD Y3, %[1]s", g.limb(0, 0))
	g.lines("VMULPD %s, Y0, Y1; VBLENDVPD Y2, Y1, Y0, Y0", g.number(math.Ldexp(1, gridBits)))
	g.lines("VANDPD %s, Y0, Y1; JMP test%d", g.sizeMask(), g.limbs)
}
