package hermite

import (
	"context"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/factor"
	"github.com/rootgen/rootgen/analyze/internal/arithmetic/groebner"
	"github.com/rootgen/rootgen/analyze/poly"
)

// maxSquares is the most terms of a sum of squares that stands in the guard for the common zeros of its parts.
const maxSquares = 12

// guardFor returns irreducible polynomials off whose zeros each list has a member that is not zero.
//
// The factors that a whole list shares cannot be avoided. Its other common zeros are no hypersurface: they
// may lie on the guard already, or else they are covered by a short sum of squares, which has no other real
// zero, or failing that by the simplest member.
func (s *system) guardFor(ctx context.Context, lists [][]poly.Poly) ([]poly.Poly, error) {
	var guard []poly.Poly
	include := func(p poly.Poly) {
		guard = append(guard, irreducibles(fractions{params: s.params, divisors: guard}.from(p).rest)...)
	}
	for _, list := range lists {
		common := list[0]
		for _, p := range list[1:] {
			common = factor.GCD(common, p)
		}
		include(common)
	}
	for _, list := range lists {
		var rests []poly.Poly
		for _, p := range list {
			rests = append(rests, fractions{params: s.params, divisors: guard}.from(p).rest)
		}
		slices.SortFunc(rests, poly.Compare)
		if slices.ContainsFunc(rests, func(p poly.Poly) bool { return !s.domain.signs(p, 0).Has(0) }) {
			continue
		}
		if covered(ctx, rests, guard) {
			continue
		}
		if squares := squareFreePart(rests[0]).Pow(2).Add(squareFreePart(rests[1]).Pow(2)); len(squares.Terms()) <= maxSquares &&
			factor.GCD(rests[0], rests[1]).IsConst() {
			include(squares)
		} else {
			include(rests[0])
		}
	}
	slices.SortFunc(guard, poly.Compare)
	return guard, ctx.Err()
}

// covered reports whether the guard is zero wherever all of polys are, if that is quick to see.
func covered(ctx context.Context, polys, guard []poly.Poly) bool {
	for i, g := range guard {
		polys = withInverse(polys, shifted(g, g.Vars()+i, i))
	}
	leads, err := groebner.Leads(ctx, polys, groebner.Order{polys[0].Vars()}, probeEntries/16)
	return err == nil && isUnit(leads)
}

func isUnit(leads [][]int) bool { return len(leads) == 1 && total(leads[0]) == 0 }

func squareFreePart(p poly.Poly) poly.Poly {
	part := poly.Int(p.Vars(), 1)
	for _, f := range factor.SquareFree(p).Factors {
		part = part.Mul(f.Poly)
	}
	return part
}
