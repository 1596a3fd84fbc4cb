package asm

// NEON returns the two-lane kernel for arm64.
//
// Its body reads the columns at R1 with the byte offset R2, the constants at R3 and the stack at R4,
// which is aligned. It may change R5 and V0 to V30.
func NEON(l *Code) Kernel {
	a := allocate(l, neon{})
	return Kernel{a.text.String(), a.register[l.count], 16 * (a.slots + 1), a.data("constants", 2)}
}

type neon struct{}

func (neon) registers() int { return 31 }

func (neon) loadInput(a *allocator, register, column int) {
	a.line("MOVD %d(R1), R5", 8*column)
	a.line("ADD R2, R5")
	a.line("FMOVQ (R5), F%d", register)
}

// address returns the base and offset of vector number index from a register. An offset has 16 bits.
func (neon) address(a *allocator, base string, index int) (string, int) {
	offset := 16 * index
	if offset < 1<<16 {
		return base, offset
	}
	a.line("ADD $%d, %s, R5", offset&^0xffff, base)
	return "R5", offset & 0xffff
}

func (m neon) loadConstant(a *allocator, register, index int) {
	base, offset := m.address(a, "R3", index)
	a.line("FMOVQ %d(%s), F%d", offset, base, register)
}

func (m neon) spill(a *allocator, register, slot int) {
	base, offset := m.address(a, "R4", slot)
	a.line("FMOVQ F%d, %d(%s)", register, offset, base)
}

func (m neon) reload(a *allocator, register, slot int) {
	base, offset := m.address(a, "R4", slot)
	a.line("FMOVQ %d(%s), F%d", offset, base, register)
}

// Go's assembler lacks most vector floating-point instructions, so all are written as words.
var neonWords = map[opcode]struct {
	name string
	word uint32
}{
	add: {"fadd", 0x4e60d400}, sub: {"fsub", 0x4ee0d400}, mul: {"fmul", 0x6e60dc00}, div: {"fdiv", 0x6e60fc00},
	mulAdd: {"fmla", 0x4e60cc00}, negMulAdd: {"fmls", 0x4ee0cc00}, less: {"fcmgt", 0x6ee0e400},
	and: {"and", 0x4e201c00}, andNot: {"bic", 0x4e601c00}, xor: {"eor", 0x6e201c00}, addInt: {"add", 0x4ee08400},
	sqrt: {"fsqrt", 0x6ee1f800}, signMask: {"cmlt #0", 0x4ee0a800},
}

func (neon) binary(a *allocator, code opcode, d, n, m int) {
	op := neonWords[code]
	a.line("WORD $0x%08x // %s v%d, v%d, v%d", op.word|uint32(m<<16|n<<5|d), op.name, d, n, m)
}

func (neon) unary(a *allocator, name string, word uint32, d, n int) {
	a.line("WORD $0x%08x // %s v%d, v%d", word|uint32(n<<5|d), name, d, n)
}

func (m neon) compute(a *allocator, in instruction) {
	const fneg = 0x6ee0f800
	x := a.inRegister(in.operands[0])
	switch in.code {
	case sqrt, signMask:
		m.unary(a, neonWords[in.code].name, neonWords[in.code].word, a.result(), x)
	case shiftRight:
		a.line("VUSHR $%d, V%d.D2, V%d.D2", in.bits, x, a.result())
	case less, andNot: // the machine's operands are the other way round
		y := a.inRegister(in.operands[1])
		m.binary(a, in.code, a.result(), y, x)
	case mulAdd, mulSub, negMulAdd:
		y := a.inRegister(in.operands[1])
		d := a.overwritable(in.operands[2], func(from, to int) { a.line("VMOV V%d.B16, V%d.B16", from, to) })
		if in.code != mulSub {
			m.binary(a, in.code, d, x, y)
			return
		}
		// Negating afterwards can give -0 for 0, which no check passes and no vote then reads.
		m.binary(a, negMulAdd, d, x, y)
		m.unary(a, "fneg", fneg, d, d)
	default:
		y := a.inRegister(in.operands[1])
		m.binary(a, in.code, a.result(), x, y)
	}
}
