package asm

import "fmt"

// A Kernel is the parts of an assembly function that depend on the program.
type Kernel struct {
	Body   string // one pass of the loop
	Result int    // the register that then holds the counts
	Frame  int    // bytes of stack
	Data   string // the constants
}

// AVX2 returns the four-lane kernel for amd64 with AVX2 and FMA.
//
// Its body reads the columns at SI with the index CX, the constants at BX and the stack at R8, which is
// aligned. It may change AX and Y0 to Y14.
func AVX2(l *Code) Kernel {
	// Whole vectors of constants can be operands, but many of them would crowd the first-level cache.
	m := avx2{wholeConstants: len(l.constants) <= 256}
	a, copies := allocate(l, m), 1
	if m.wholeConstants {
		copies = 4
	}
	return Kernel{a.text.String(), a.register[l.count], 32 * (a.slots + 1), a.data("constants", copies)}
}

type avx2 struct{ wholeConstants bool }

func (avx2) registers() int { return 15 }

func (avx2) loadInput(a *allocator, register, column int) {
	a.line("MOVQ %d(SI), AX", 8*column)
	a.line("VMOVUPD (AX)(CX*8), Y%d", register)
}

func (m avx2) loadConstant(a *allocator, register, index int) {
	if m.wholeConstants {
		a.line("VMOVUPD %d(BX), Y%d", 32*index, register)
	} else {
		a.line("VBROADCASTSD %d(BX), Y%d", 8*index, register)
	}
}

func (avx2) spill(a *allocator, register, slot int) { a.line("VMOVAPD Y%d, %d(R8)", register, 32*slot) }
func (avx2) reload(a *allocator, register, slot int) {
	a.line("VMOVAPD %d(R8), Y%d", 32*slot, register)
}

// inMemory reports whether a value is best read straight from memory.
func (m avx2) inMemory(a *allocator, v int) bool {
	if a.register[v] != none {
		return false
	}
	soonAgain := len(a.uses[v]) > 2 && a.uses[v][2] < a.current+16
	return !soonAgain && (a.slot[v] != none || a.code[v].code == constant && m.wholeConstants)
}

// operand places a value for the one position of an instruction that may be memory.
func (m avx2) operand(a *allocator, v int) string {
	switch {
	case !m.inMemory(a, v):
		return fmt.Sprintf("Y%d", a.inRegister(v))
	case a.slot[v] != none:
		return fmt.Sprintf("%d(R8)", 32*a.slot[v])
	}
	return fmt.Sprintf("%d(BX)", 32*a.constantIndex(v))
}

var avx2Names = map[opcode]struct{ plain, swapped string }{
	add: {"VADDPD", "VADDPD"}, sub: {"VSUBPD", ""}, mul: {"VMULPD", "VMULPD"}, div: {"VDIVPD", ""},
	less: {"VCMPPD $0x11,", "VCMPPD $0x1e,"}, // less and greater, ordered and quiet
	and:  {"VANDPD", "VANDPD"}, andNot: {"VANDNPD", ""}, xor: {"VXORPD", "VXORPD"}, addInt: {"VPADDQ", "VPADDQ"},
	mulAdd: {plain: "VFMADD"}, mulSub: {plain: "VFMSUB"}, negMulAdd: {plain: "VFNMADD"},
}

func (m avx2) compute(a *allocator, in instruction) {
	switch x := in.operands[0]; in.code {
	case sqrt:
		source := m.operand(a, x)
		a.line("VSQRTPD %s, Y%d", source, a.result())
	case shiftRight:
		source := a.inRegister(x)
		a.line("VPSRLQ $%d, Y%d, Y%d", in.bits, source, a.result())
	case signMask:
		zero, source := a.inRegister(in.operands[1]), m.operand(a, x)
		a.line("VPCMPGTQ %s, Y%d, Y%d", source, zero, a.result())
	case mulAdd, mulSub, negMulAdd:
		m.fused(a, avx2Names[in.code].plain, x, in.operands[1], in.operands[2])
	default:
		y, names := in.operands[1], avx2Names[in.code]
		name := names.plain
		if names.swapped != "" && m.inMemory(a, x) {
			x, y, name = y, x, names.swapped
		}
		first := a.inRegister(x)
		second := m.operand(a, y)
		a.line("%s %s, Y%d, Y%d", name, second, first, a.result())
	}
}

// fused prints x×y and c. The instruction overwrites one of the three, best one that is not needed again.
func (m avx2) fused(a *allocator, name string, x, y, c int) {
	move := func(from, to int) { a.line("VMOVAPD Y%d, Y%d", from, to) }
	spent := func(v int) bool { return a.dies(v) && a.register[v] != none }
	if spent(y) || !spent(x) && a.register[y] == none {
		x, y = y, x
	}
	switch {
	case spent(c) || !spent(x) && a.register[x] != none:
		first := a.inRegister(y)
		second := m.operand(a, x)
		a.line("%s231PD %s, Y%d, Y%d", name, second, first, a.overwritable(c, move))
	case m.inMemory(a, y):
		addend := a.inRegister(c)
		factor := m.operand(a, y)
		a.line("%s132PD %s, Y%d, Y%d", name, factor, addend, a.overwritable(x, move))
	default:
		factor := a.inRegister(y)
		addend := m.operand(a, c)
		a.line("%s213PD %s, Y%d, Y%d", name, addend, factor, a.overwritable(x, move))
	}
}
