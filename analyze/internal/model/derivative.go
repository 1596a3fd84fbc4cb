package model

import (
	"maps"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/models/syntax"
	"github.com/rootgen/rootgen/analyze/poly"
)

// A derivation differentiates by one unknown or parameter.
type derivation struct {
	*lowering
	call   *syntax.Call
	rates  map[int]fraction // of the slots that change with it, roots aside
	ofRoot map[int]fraction // of the roots that it has met, by slot
	parts  int              // the real part's slot if it is a complex unknown, and otherwise -1
}

func (l *lowering) derivative(e *syntax.Call) matrix {
	m, order := l.matrix(e.Args[0]), 1
	by, _ := l.alone(e.Args[1])
	index := slices.IndexFunc(l.file.Decls, func(d *syntax.Decl) bool {
		return d.Kind < syntax.Let && by.entries[0].uses(l.slots[d]) && by.entries[0].equal(l.variable(l.slots[d]))
	})
	if l.spend(int64(len(l.file.Decls))); index < 0 || !by.isScalar() {
		l.fail(e.Args[1].Start(), "%s differentiates by one unknown or parameter, and this is none; write diff(e, x)", e.Spelling)
		return m
	}
	if len(e.Args) == 3 {
		if order = l.smallInteger(e.Args[2], maxDegree); order < 0 {
			l.fail(e.Args[2].Start(), "the order of a derivative is a whole number from 0 to %d; write diff(diff(e, x), y) for two variables", maxDegree)
		}
	}
	d := l.derivationBy(l.slots[l.file.Decls[index]], e)
	for ; order > 0 && l.withinLimits(e.Pos); order-- {
		m = l.each(m, d.of)
	}
	return m
}

func (l *lowering) derivationBy(slot int, e *syntax.Call) derivation {
	d := derivation{l, e, map[int]fraction{slot: l.integer(1)}, map[int]fraction{}, -1}
	if angle, ok := l.angles[slot]; ok {
		speed := l.integer(1)
		if angle.decl.Kind == syntax.Param {
			speed = l.integer(2).inverse()
		}
		d.rates[angle.first] = l.mul(speed, l.variable(angle.first+1)).neg()
		d.rates[angle.first+1] = l.mul(speed, l.variable(angle.first))
	}
	for _, z := range l.complexes {
		if z.whole == slot {
			d.parts = z.re
		}
	}
	return d
}

func (d derivation) of(f fraction) fraction {
	if d.parts >= 0 && (f.uses(d.parts) || f.uses(d.parts+1)) {
		d.fail(d.call.Pos, "re, im, abs and conj of a complex unknown have no derivative by it; declare its two parts with vars")
	}
	return d.mul(d.sub(d.ofPoly(f.num), d.mul(f, d.ofPoly(f.den))), d.whole(f.den).inverse())
}

func (d derivation) ofPoly(p poly.Poly) fraction {
	total := d.integer(0)
	d.spend(int64(entryWork + len(p.Terms())))
	for _, slot := range slices.Sorted(maps.Keys(d.rates)) {
		total = d.add(total, d.mul(d.whole(p.Derivative(slot)), d.rates[slot]))
	}
	for _, r := range d.roots {
		if p.Degree(r.slot) <= 0 {
			continue
		}
		rate, known := d.ofRoot[r.slot]
		if !known {
			if rate = d.of(r.radicand); !rate.isZero() {
				rate = d.mul(rate, d.reciprocal(d.mul(d.integer(2), d.variable(r.slot)), d.call))
			}
			d.ofRoot[r.slot] = rate
		}
		total = d.add(total, d.mul(d.whole(p.Derivative(r.slot)), rate))
	}
	return total
}
