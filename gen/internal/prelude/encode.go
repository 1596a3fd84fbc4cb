package prelude

import (
	"math"
	"math/big"
	"slices"

	"github.com/rootgen/rootgen/analyze/program"
)

// The grid of runtime's balls.
const (
	gridBits     = 43
	maxLimbs     = 16
	maxScaleBits = 320
)

// A layout gives each value of a head a register until its last use.
type layout struct {
	*head
	batches   []batch
	registers []int
	count     int // of registers; the last takes the results of idle lanes
}

func newLayout(h *head, params int) *layout {
	l := &layout{head: h, batches: h.schedule(), registers: make([]int, h.values), count: params}
	lastUse := make([]int, h.values)
	for i, b := range l.batches {
		for _, s := range b {
			lastUse[s.Dest] = i
			s.Uses(func(v int) { lastUse[v] = i })
		}
	}
	for _, v := range h.outputs {
		lastUse[v] = -1
	}
	for v, param := range h.inputs {
		l.registers[v], lastUse[v] = param, -1
	}
	for _, s := range h.constants {
		l.registers[s.Dest], l.count = l.count, l.count+1
	}
	var free []int
	for i, b := range l.batches {
		for _, s := range b {
			if len(free) == 0 {
				free, l.count = append(free, l.count), l.count+1
			}
			l.registers[s.Dest], free = free[len(free)-1], free[:len(free)-1]
		}
		release := func(v int) {
			if lastUse[v] == i {
				free, lastUse[v] = append(free, l.registers[v]), -1
			}
		}
		for _, s := range b {
			s.Uses(release)
			release(s.Dest)
		}
	}
	l.count++
	return l
}

func appendRegister(text []byte, register int) []byte {
	return append(text, '!'+byte(register/94), '!'+byte(register%94))
}

// text returns the steps, with a limb dropped before each of the listed batches.
func (l *layout) text(drops []int) string {
	var text []byte
	inSums := false
	step := func(letter byte, values ...int) {
		if inSums {
			text = append(text, '!')
		}
		text, inSums = append(text, letter), letter == 'S'
		for _, v := range values {
			text = appendRegister(text, l.registers[v])
		}
	}
	// An inverse is a guard too. The others wait for the end of the sums, or for their register to be reused.
	var waiting []int
	guard := func() {
		for _, v := range waiting {
			step('G', v)
		}
		waiting = nil
	}
	for v := range l.values {
		if _, isInput := l.inputs[v]; isInput && l.guards[v] {
			step('G', v)
		}
	}
	for i, b := range l.batches {
		for ; len(drops) > 0 && drops[0] == i; drops = drops[1:] {
			guard()
			step('D')
		}
		for _, s := range b {
			if slices.ContainsFunc(waiting, func(v int) bool { return l.registers[v] == l.registers[s.Dest] }) {
				guard()
			}
		}
		if s := b[0]; s.Op == program.Inverse {
			waiting = slices.DeleteFunc(waiting, func(v int) bool { return v == s.Args[0].Value })
			guard()
			step('I', s.Dest, s.Args[0].Value)
			continue
		}
		if !inSums {
			step('S')
		}
		text = l.appendSums(text, b)
		for _, s := range b {
			if l.guards[s.Dest] {
				waiting = append(waiting, s.Dest)
			}
		}
	}
	if guard(); inSums {
		text = append(text, '!')
	}
	return string(text)
}

// appendSums fills idle places with a term of the batch, times 0.
func (l *layout) appendSums(text []byte, b batch) []byte {
	text = append(text, '!'+byte(b.length()))
	for i := range b.length() {
		var first, second, signs []byte
		for lane := range lanes {
			t, sign := b[0].Terms[0], byte('-')
			if lane < len(b) && i < len(b[lane].Terms) {
				if t, sign = b[lane].Terms[i], '-'+1; t.Negated {
					sign = '-' - 1
				}
			}
			first, second, signs = appendRegister(first, l.registers[t.A]), appendRegister(second, l.registers[t.B]), append(signs, sign)
		}
		text = append(append(append(text, first...), second...), signs...)
	}
	for lane := range lanes {
		if lane < len(b) {
			text = appendRegister(text, l.registers[b[lane].Dest])
		} else {
			text = appendRegister(text, l.count-1)
		}
	}
	return text
}

// constantBalls fails on a constant that is out of range.
func (h *head) constantBalls(limbs int) (balls []float64, ok bool) {
	for _, s := range h.constants {
		power := new(big.Float).SetRat(s.Const).MantExp(nil)
		if power < -maxScaleBits || power > maxScaleBits {
			return nil, false
		}
		balls = append(balls, math.Ldexp(1, power), 0)
		rest := new(big.Rat).Mul(s.Const, new(big.Rat).SetFloat64(math.Ldexp(1, -power)))
		for i := 1; i <= limbs; i++ {
			near, _ := rest.Mul(rest, big.NewRat(1<<gridBits, 1)).Float64()
			limb := math.Round(near) + 0 // within 1/2 + 2^-10 of the rest
			rest.Sub(rest, new(big.Rat).SetFloat64(limb))
			balls = append(balls, math.Ldexp(limb, -gridBits*i))
		}
	}
	return balls, true
}
