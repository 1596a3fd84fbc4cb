package asm

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

// A machine prints instructions for one vector unit, asking an allocator for their registers.
type machine interface {
	registers() int
	loadInput(a *allocator, register, column int)
	loadConstant(a *allocator, register, index int)
	spill(a *allocator, register, slot int)
	reload(a *allocator, register, slot int)
	compute(a *allocator, in instruction)
}

const none = -1

// An allocator keeps values in registers, and gives up the one that is needed latest (Belady's rule).
// Inputs and constants are never spilled: they are loaded again.
type allocator struct {
	*Code
	machine machine
	text    strings.Builder

	current  int     // the instruction being printed
	uses     [][]int // for each value, the instructions yet to read it
	register []int   // of each value
	slot     []int   // of each value that has a copy on the stack
	holder   []int   // of each register
	pinned   []int   // registers that the current instruction needs

	slots     int
	freeSlots []int
	pool      []uint64 // the constants, in order of first use
	poolIndex map[int]int
}

// allocate prints the body of the loop. The count is left in a register.
func allocate(l *Code, m machine) *allocator {
	a := &allocator{
		Code: l, machine: m, uses: make([][]int, len(l.code)), poolIndex: map[int]int{},
		register: slices.Repeat([]int{none}, len(l.code)),
		slot:     slices.Repeat([]int{none}, len(l.code)),
		holder:   slices.Repeat([]int{none}, m.registers()),
	}
	for i, in := range l.code {
		for _, v := range in.operands {
			if !slices.Contains(a.uses[v], i) {
				a.uses[v] = append(a.uses[v], i)
			}
		}
	}
	for i, in := range l.code {
		if in.code == input || in.code == constant {
			continue
		}
		a.current, a.pinned = i, a.pinned[:0]
		for _, v := range in.operands {
			a.pinned = append(a.pinned, a.register[v])
		}
		m.compute(a, in)
		for _, v := range in.operands {
			if len(a.uses[v]) > 0 && a.uses[v][0] == i {
				if a.uses[v] = a.uses[v][1:]; len(a.uses[v]) == 0 {
					a.release(v)
				}
			}
		}
	}
	return a
}

func (a *allocator) line(format string, args ...any) { fmt.Fprintf(&a.text, "\t"+format+"\n", args...) }

func (a *allocator) release(v int) {
	if r := a.register[v]; r != none {
		a.holder[r], a.register[v] = none, none
	}
	if a.slot[v] != none {
		a.freeSlots, a.slot[v] = append(a.freeSlots, a.slot[v]), none
	}
}

// dies reports whether the current instruction is the last to read a value.
func (a *allocator) dies(v int) bool { return len(a.uses[v]) == 1 }

// constantIndex returns a constant's place in the pool.
func (a *allocator) constantIndex(v int) int {
	if _, seen := a.poolIndex[v]; !seen {
		a.poolIndex[v], a.pool = len(a.pool), append(a.pool, a.code[v].bits)
	}
	return a.poolIndex[v]
}

// freeRegister pins and returns an empty register, emptying one if it must.
func (a *allocator) freeRegister() int {
	chosen, latest := none, none
	for r, v := range a.holder {
		next := math.MaxInt
		if v != none {
			// Dropping a value that needs no store is cheaper.
			if next = a.uses[v][0] - a.current; a.slot[v] != none || len(a.code[v].operands) == 0 {
				next *= 2
			}
		}
		if next > latest && !slices.Contains(a.pinned, r) {
			chosen, latest = r, next
		}
	}
	if v := a.holder[chosen]; v != none {
		if a.slot[v] == none && len(a.code[v].operands) > 0 {
			a.slot[v] = a.freeSlot()
			a.machine.spill(a, chosen, a.slot[v])
		}
		a.holder[chosen], a.register[v] = none, none
	}
	a.pinned = append(a.pinned, chosen)
	return chosen
}

func (a *allocator) freeSlot() int {
	if last := len(a.freeSlots) - 1; last >= 0 {
		slot := a.freeSlots[last]
		a.freeSlots = a.freeSlots[:last]
		return slot
	}
	a.slots++
	return a.slots - 1
}

// fetch loads a value that no register holds.
func (a *allocator) fetch(v, register int) {
	switch in := a.code[v]; in.code {
	case input:
		a.machine.loadInput(a, register, int(in.bits))
	case constant:
		a.machine.loadConstant(a, register, a.constantIndex(v))
	default:
		a.machine.reload(a, register, a.slot[v])
	}
}

// inRegister returns a register that holds a value.
func (a *allocator) inRegister(v int) int {
	if a.register[v] == none {
		r := a.freeRegister()
		a.fetch(v, r)
		a.holder[r], a.register[v] = v, r
	}
	return a.register[v]
}

// result gives the current instruction a register for its result, once its operands are placed.
func (a *allocator) result() int {
	for _, v := range a.code[a.current].operands {
		if a.dies(v) && a.register[v] != none {
			return a.takeOver(v)
		}
	}
	return a.own(a.freeRegister())
}

// overwritable gives the current instruction a result register that starts out holding a value.
func (a *allocator) overwritable(v int, move func(from, to int)) int {
	if a.dies(v) && a.register[v] != none {
		return a.takeOver(v)
	}
	r := a.freeRegister()
	if a.register[v] != none {
		move(a.register[v], r)
	} else {
		a.fetch(v, r)
	}
	return a.own(r)
}

func (a *allocator) takeOver(v int) int {
	r := a.register[v]
	a.register[v] = none
	return a.own(r)
}

func (a *allocator) own(r int) int {
	a.holder[r], a.register[a.current] = a.current, r
	return r
}

// data prints the pool, with each constant repeated.
func (a *allocator) data(name string, copies int) string {
	var text strings.Builder
	for i, bits := range a.pool {
		for k := range copies {
			fmt.Fprintf(&text, "DATA %s<>+%d(SB)/8, $0x%016x\n", name, 8*(i*copies+k), bits)
		}
	}
	fmt.Fprintf(&text, "GLOBL %s<>(SB), RODATA|NOPTR, $%d\n", name, 8*copies*len(a.pool))
	return text.String()
}
