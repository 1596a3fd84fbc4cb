package tape

import (
	"math/bits"
	"math/rand/v2"
)

// Probes is the number of special points at which a tape tries values when asked. They are where users often
// are, and only steer choices: no proof rests on them.
const Probes = 128

// A Loss is a set of the special points.
type Loss [Probes / 64]uint64

// Count returns the number of points.
func (l Loss) Count() (n int) {
	for _, word := range l {
		n += bits.OnesCount64(word)
	}
	return n
}

func (l Loss) has(i int) bool { return l[i/64]>>(i%64)&1 != 0 }

// A probe is a special point in the first lane's field.
type probe struct {
	algebra // with the levels that were needed so far
	point   []uint64
}

// A Habit tells which special values a parameter often takes.
type Habit struct {
	Zero  bool
	Peers int // parameters with equal Peers are often equal or opposite, unless that is 0
}

// DrawProbes draws the special points. It must come before any call of Lost.
func (t *Tape) DrawProbes(habits []Habit, random *rand.Rand) {
	f := t.algebras[0].Field
	for i := range Probes {
		p, shared, zeros := probe{algebra: algebra{Field: f}}, random.Uint64N(f.P), 2+i%4
		for _, h := range habits {
			x := random.Uint64N(f.P)
			switch draw := random.IntN(10); {
			case h.Zero && draw < zeros:
				x = 0
			case h.Peers != 0 && draw >= 7:
				if x = f.Mul(shared, uint64(h.Peers)); draw == 7 {
					x = f.Neg(x)
				}
			}
			p.point = append(p.point, x)
		}
		t.probes = append(t.probes, p)
	}
}

// Lost adds to a loss the special points at which v divides by zero or, if it must be a unit, is zero at
// some choice of the roots. It stops early once the loss has more than limit points.
func (t *Tape) Lost(loss Loss, v Value, unit bool, limit int) Loss {
	if t.Node(v).Fixed {
		return loss
	}
	for i := 0; i < len(t.probes) && loss.Count() <= limit; i++ {
		if loss.has(i) {
			continue
		}
		x := t.probed(v, i)
		ok := len(x) > 0
		if ok && unit {
			t.Work += inverseWork(len(x))
			_, ok = t.probes[i].inverse(x)
		}
		if !ok {
			loss[i/64] |= 1 << (i % 64)
		}
	}
	return loss
}

// probed returns the value of v's node at a special point, which is empty if it divides by zero.
func (t *Tape) probed(v Value, i int) []uint64 {
	n, p := t.Node(v), &t.probes[i]
	switch {
	case n.Fixed:
		return n.images[0]
	case n.Kind == Input:
		return p.point[n.Param:][:1]
	case n.probed == nil:
		n.probed = make([][]uint64, len(t.probes))
	case n.probed[i] != nil:
		return n.probed[i]
	}
	n.probed[i] = []uint64{}
	for len(p.moduli) < n.Level {
		modulus, ok := p.monic(t.polynomials[len(p.moduli)], func(c Value) []uint64 { return t.probed(c, i) })
		if !ok {
			return nil
		}
		p.moduli = append(p.moduli, modulus)
	}
	x := make([]uint64, p.size(n.Level))
	switch n.Kind {
	case Root:
		x[p.size(n.Level-1)] = 1
	case Inverse:
		ok := len(t.probed(n.Terms[0].A, i)) > 0
		if ok {
			t.Work += inverseWork(len(x))
			x, ok = p.inverse(t.probed(n.Terms[0].A, i))
		}
		if !ok {
			return nil
		}
	default:
		for _, term := range n.Terms {
			a, b := t.probed(term.A, i), t.probed(term.B, i)
			if len(a) == 0 || len(b) == 0 {
				return nil
			}
			t.Work += len(a) * len(b) / productsPerWork
			p.addProduct(x, a, b, term.A.Negated())
		}
	}
	n.probed[i] = x
	return x
}
