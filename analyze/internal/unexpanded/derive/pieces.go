package derive

import (
	"math/big"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/model"
	"github.com/rootgen/rootgen/analyze/internal/unexpanded/tape"
	"github.com/rootgen/rootgen/analyze/poly"
)

// A bound is a constraint that compares one unknown with a constant.
type bound struct {
	constraint int
	at         *big.Rat
	signs      poly.Signs // of the unknown less the constant
}

func (s *search) boundsOn(v int) (bounds []bound) {
	if v >= s.unknowns || len(s.statement.Sums) > 0 && s.model.Unknowns[v].Role != model.Real {
		return nil
	}
	for i, c := range s.constraints {
		coeffs := c.Poly.Coeffs(v)
		if len(coeffs) == 2 && coeffs[0].IsConst() && coeffs[1].IsConst() {
			b := bound{i, new(big.Rat).SetFrac(coeffs[0].Neg().Lead(), coeffs[1].Lead()), c.Signs}
			if coeffs[1].Lead().Sign() < 0 {
				b.signs = b.signs.Flip()
			}
			bounds = append(bounds, b)
		}
	}
	return bounds
}

// A piece is a program.Piece on the tape.
type piece struct {
	coeffs  []tape.Value
	mapping [4]tape.Value
}

// oddPlace is where the line is cut if 0 is often a root. Few models have a root there, and a float holds it.
var oddPlace = big.NewRat(19, 128)

// ends returns the coefficients that are zero if an end of a piece is a root.
func (p plan) ends() (ends []tape.Value) {
	for _, piece := range p.pieces {
		ends = append(ends, piece.coeffs[0], piece.coeffs[len(piece.coeffs)-1])
	}
	return ends
}

// inPieces cuts the line at the bounds, or at 0 if there are none, and keeps the open intervals that meet all
// the bounds. A root at a cut makes the program decline, so a bound may be strict or not.
func (s *state) inPieces(p plan, bounds []bound) plan {
	var cuts []*big.Rat
	for _, b := range bounds {
		cuts = append(cuts, b.at)
	}
	if len(cuts) == 0 {
		cuts = append(cuts, new(big.Rat))
	}
	slices.SortFunc(cuts, (*big.Rat).Cmp)
	cuts = slices.CompactFunc(cuts, func(a, b *big.Rat) bool { return a.Cmp(b) == 0 })
	zero, one := new(big.Rat), big.NewRat(1, 1)
	for i := 0; i <= len(cuts); i++ {
		var mapping [4]*big.Rat
		switch i {
		case 0:
			mapping = [4]*big.Rat{cuts[0], big.NewRat(-1, 1), one, zero}
		case len(cuts):
			mapping = [4]*big.Rat{cuts[i-1], one, one, zero}
		default:
			mapping = [4]*big.Rat{cuts[i-1], cuts[i], one, one}
		}
		inside := new(big.Rat).Add(mapping[0], mapping[1])
		inside.Quo(inside, new(big.Rat).Add(mapping[2], mapping[3]))
		if !slices.ContainsFunc(bounds, func(b bound) bool { return !b.signs.Has(inside.Cmp(b.at)) }) {
			p.pieces = append(p.pieces, s.piece(mapping))
		}
	}
	// A cut with no piece beside it may still be allowed, and must be no root.
	for _, cut := range cuts {
		if !slices.ContainsFunc(bounds, func(b bound) bool { return !b.signs.Has(cut.Cmp(b.at)) }) && len(p.pieces) == 0 {
			p.guards = append(slices.Clip(p.guards), s.piece([4]*big.Rat{cut, one, one, zero}).coeffs[0])
		}
	}
	p.barren = len(p.pieces) == 0
	return p
}

// piece returns (c + d u)^n p((a + b u) / (c + d u)) for the eliminant p of degree n.
func (s *state) piece(mapping [4]*big.Rat) piece {
	degree := len(s.eliminant) - 1
	scale := new(big.Int).Mul(mapping[0].Denom(), mapping[1].Denom())
	linear := func(a, b *big.Rat) poly.Poly {
		whole := func(x *big.Rat) *big.Int { return new(big.Rat).Mul(x, new(big.Rat).SetInt(scale)).Num() }
		return poly.Const(1, whole(a)).Add(poly.Var(1, 0).Scale(whole(b)))
	}
	num, den := linear(mapping[0], mapping[1]), linear(mapping[2], mapping[3])
	terms, power := make([][]tape.Term, degree+1), den.Pow(degree)
	divisor := new(big.Int).Exp(scale, big.NewInt(int64(degree)), nil)
	for i, c := range s.eliminant {
		for _, t := range power.Terms() {
			terms[t.Exp[0]] = append(terms[t.Exp[0]], product(c, s.Rat(new(big.Rat).SetFrac(t.Coef, divisor))))
		}
		if i < degree {
			power, _ = power.Mul(num).Div(den)
		}
	}
	var p piece
	for _, sum := range terms {
		p.coeffs = append(p.coeffs, s.Dot(sum...))
	}
	for i, x := range mapping {
		p.mapping[i] = s.Rat(x)
	}
	return p
}
