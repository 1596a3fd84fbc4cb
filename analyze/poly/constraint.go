package poly

import "math/big"

// Signs is a set of signs. Each of the six relations to zero is one: >= is Zero|Positive.
type Signs uint8

// The three signs.
const (
	Negative Signs = 1 << iota
	Zero
	Positive
)

// Has reports whether the set holds sign, which is -1, 0 or 1.
func (s Signs) Has(sign int) bool { return s>>(sign+1)&1 != 0 }

// Flip returns the signs of the negated values.
func (s Signs) Flip() Signs { return s&Zero | s&Negative<<2 | s&Positive>>2 }

// String returns the relation to zero, such as ">=".
func (s Signs) String() string {
	return [...]string{"never", "<", "=", "<=", ">", "!=", ">=", "always"}[s&7]
}

// A Constraint says that the sign of Poly is among Signs.
type Constraint struct {
	Poly  Poly  `json:"poly"`
	Signs Signs `json:"signs"`
}

// Holds reports whether a point meets the constraint.
func (c Constraint) Holds(point []*big.Rat) bool { return c.Signs.Has(c.Poly.Sign(point)) }

// A Factor is an irreducible polynomial, in the form that Normal gives, to a positive power.
type Factor struct {
	Poly  Poly `json:"poly"`
	Power int  `json:"power"`
}

// A Factored polynomial is a positive number times Sign times the product of Factors.
type Factored struct {
	Sign    int      `json:"sign"`
	Factors []Factor `json:"factors"`
}
