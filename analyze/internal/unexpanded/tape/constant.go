package tape

import "math/big"

// Folded returns the Constant that equals v for all parameters, or else v. The only one that can is v's exact
// value at some point.
func (t *Tape) Folded(v Value) Value {
	if n := t.Node(v); n.Kind == Constant || n.Level > 0 || n.Surds != 0 {
		return v
	}
	known, finite := map[Value]*big.Rat{}, true
	var at func(Value) *big.Rat
	at = func(v Value) *big.Rat {
		if v.Negated() {
			return new(big.Rat).Neg(at(v.Abs()))
		}
		x, ok := known[v]
		if ok {
			return x
		}
		switch n := t.Node(v); n.Kind {
		case Constant:
			x = n.Rat
		case Input:
			x = big.NewRat(int64(3+n.Param*(n.Param+4)), 1)
		case Inverse:
			if x = at(n.Terms[0].A); x.Sign() == 0 {
				finite = false
			} else {
				x = new(big.Rat).Inv(x)
			}
		default:
			x = new(big.Rat)
			for _, term := range n.Terms {
				x.Add(x, new(big.Rat).Mul(at(term.A), at(term.B)))
			}
		}
		known[v] = x
		return x
	}
	c := at(v.Abs())
	for l, a := range t.algebras {
		if !finite || residue(a.Field, c) != t.Node(v).images[l][0] {
			return v
		}
	}
	return t.Rat(c).signed(v)
}
