package strata

import (
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/algebraic"
	"github.com/rootgen/rootgen/analyze/poly"
)

// An outline is a node whose neighbouring cells are joined wherever what is above them reads the same.
// A nil one is outside the domain.
type outline struct {
	leaf  leaf // if there are no spans; its dimension counts the joined cells too
	spans []span
}

// A span is the values of one parameter between two roots, of which a nil one is infinite.
type span struct {
	lo, hi         *point
	withLo, withHi bool
	above          *outline
}

func newOutline(n *node, dimension int) *outline {
	if n == nil {
		return nil
	}
	if n.cells == nil {
		return &outline{leaf: leaf{n.sample, n.count, dimension}}
	}
	var spans []span
	for i, c := range n.cells {
		next := span{c.section, c.section, true, true, newOutline(c.value, dimension+1-i%2)}
		if c.section == nil {
			if next.withLo, next.withHi = false, false; i > 0 {
				next.lo = n.cells[i-1].section
			}
			if i+1 < len(n.cells) {
				next.hi = n.cells[i+1].section
			}
		}
		if last := len(spans) - 1; last >= 0 && spans[last].above.equal(next.above) {
			spans[last].hi, spans[last].withHi = next.hi, next.withHi
			spans[last].above.takeBetterSamples(next.above)
		} else {
			spans = append(spans, next)
		}
	}
	if spans = slices.DeleteFunc(spans, func(s span) bool { return s.above == nil }); len(spans) == 0 {
		return nil
	}
	return &outline{spans: spans}
}

func sameRoot(a, b *point) bool {
	return a == b || a != nil && b != nil && a.Poly == b.Poly && a.Index == b.Index
}

func (o *outline) equal(other *outline) bool {
	if o == nil || other == nil {
		return o == other
	}
	return o.leaf.count == other.leaf.count && slices.EqualFunc(o.spans, other.spans, func(a, b span) bool {
		return sameRoot(a.lo, b.lo) && sameRoot(a.hi, b.hi) && a.withLo == b.withLo && a.withHi == b.withHi && a.above.equal(b.above)
	})
}

func (o *outline) takeBetterSamples(equal *outline) {
	if o == nil {
		return
	}
	if o.spans == nil && compareLeaves(equal.leaf, o.leaf) < 0 {
		o.leaf = equal.leaf
	}
	for i, s := range o.spans {
		s.above.takeBetterSamples(equal.spans[i].above)
	}
}

// cylinders describes the cells by the roots that bound them, which is always possible.
func cylinders(d decomposition) (pieces []piece) {
	var walk func(o *outline, tests []test)
	walk = func(o *outline, tests []test) {
		if o.spans == nil {
			pieces = append(pieces, piece{o.leaf, tests})
		}
		for _, s := range o.spans {
			walk(s.above, slices.Concat(tests, s.tests()))
		}
	}
	if whole := newOutline(d.root, 0); whole != nil {
		walk(whole, nil)
	}
	return pieces
}

func (s span) tests() (tests []test) {
	compare := func(root *point, signs poly.Signs, closed bool) {
		if root == nil {
			return
		}
		if closed {
			signs |= poly.Zero
		}
		t := test{algebraic.Constraint{Expr: root.Poly, Signs: signs}, root}
		if t.Degree(t.Main) == 1 && t.Initial(t.Main).IsConst() { // and positive, so its own sign will do
			t.root = nil
		}
		tests = append(tests, t)
	}
	if s.lo == s.hi {
		compare(s.lo, poly.Zero, true)
	} else {
		compare(s.lo, poly.Positive, s.withLo)
		compare(s.hi, poly.Negative, s.withHi)
	}
	return tests
}
