package tape

import (
	"math/big"
	"slices"
)

// maxConstantBits keeps folded constants short. A longer one is computed where it is needed, unless
// folding it halves the terms.
const maxConstantBits = 400

// A combination is a sum of constant multiples of distinct nodes, of which One carries the constant term.
type combination struct {
	nodes []Value
	coefs []*big.Rat
}

func (c *combination) add(v Value, coef *big.Rat) {
	if v.Negated() {
		coef = new(big.Rat).Neg(coef)
	}
	if i := slices.Index(c.nodes, v.Abs()); i >= 0 {
		c.coefs[i] = new(big.Rat).Add(c.coefs[i], coef)
	} else {
		c.nodes, c.coefs = append(c.nodes, v.Abs()), append(c.coefs, coef)
	}
}

func (t *Tape) isLinear(terms []Term) bool {
	return !slices.ContainsFunc(terms, func(term Term) bool { return t.Node(term.B).Kind != Constant })
}

// flatten folds the constants of a linear sum, through the linear sums that it uses if that takes no more
// terms. It saves operations, and cancels exactly what rounding would not.
func (t *Tape) flatten(terms []Term) ([]Term, bool) {
	if !t.isLinear(terms) {
		return nil, false
	}
	var leaves []Value
	for _, term := range terms {
		inner := []Term{term}
		if n := t.Node(term.A); n.Kind == Sum && t.isLinear(n.Terms) {
			inner = n.Terms
		}
		for _, leaf := range inner {
			if t.Node(leaf.A).Kind != Constant && !slices.Contains(leaves, leaf.A.Abs()) {
				leaves = append(leaves, leaf.A.Abs())
			}
		}
	}
	deep := len(leaves) <= len(terms)
	var sum combination
	var add func(v Value, coef *big.Rat, deep bool)
	add = func(v Value, coef *big.Rat, deep bool) {
		switch n := t.Node(v); {
		case n.Kind == Constant:
			sum.add(One, new(big.Rat).Mul(coef, t.Const(v)))
		case deep && n.Kind == Sum && t.isLinear(n.Terms):
			for _, term := range n.Terms {
				add(term.A.signed(v), new(big.Rat).Mul(coef, t.Const(term.B)), false)
			}
		default:
			sum.add(v, coef)
		}
	}
	for _, term := range terms {
		add(term.A, t.Const(term.B), deep)
	}
	if 2*len(sum.nodes) > len(terms) && slices.ContainsFunc(sum.coefs, func(c *big.Rat) bool { return c.Num().BitLen()+c.Denom().BitLen() > maxConstantBits }) {
		return nil, false
	}
	var flat []Term
	for i, v := range sum.nodes {
		switch c := t.Rat(sum.coefs[i]); {
		case c == Zero:
		case v == One:
			flat = append(flat, Term{c, One})
		default:
			flat = append(flat, Term{v.signed(c), c.Abs()})
		}
	}
	return flat, true
}
