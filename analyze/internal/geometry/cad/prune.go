package cad

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/resultant"
	"github.com/rootgen/rootgen/analyze/internal/arithmetic/zp"
	"github.com/rootgen/rootgen/analyze/internal/support/parallel"
	"github.com/rootgen/rootgen/analyze/poly"
)

// obliqueFrom is the degree of a part from which, if the second order has it too, a third is worth its cost.
const obliqueFrom = 5000

// commonWith returns the factors of the projection that another step's has too, and perhaps a few more.
//
// Under a symmetry that swaps the two orders, both show the same false crossings. So if a factor of
// high degree is left, it asks for a third order, which is far more work.
func (s step) commonWith(ctx context.Context, line resultant.Line, other step, third func() (step, error), highDegree int) ([]poly.Poly, error) {
	if len(s.polys) == 0 {
		return nil, nil
	}
	own, err := s.sketch(ctx, line)
	if err != nil {
		return nil, err
	}
	all := own.onLine(line)
	wanted, err := other.shares(ctx, line, all)
	if err != nil {
		return nil, err
	}
	staysHigh := false
	for i := len(own.plain); i < len(all); i++ {
		staysHigh = staysHigh || wanted[i].Degree() >= max(highDegree, all[i].Degree()/2)
	}
	if !staysHigh {
		return s.keep(ctx, line, own, wanted)
	}
	var fewer []zp.Poly
	if other, err = third(); err == nil {
		fewer, err = other.shares(ctx, line, wanted)
	}
	if errors.Is(err, resultant.ErrTooLarge) {
		return s.keep(ctx, line, own, wanted)
	} else if err != nil {
		return nil, err
	}
	return s.keep(ctx, line, own, fewer)
}

// modulo is whole for a projection that is only to be looked at on a line. Its parts with long
// coefficients are not lifted: they are images modulo the line's prime, square-free and coprime to the rest.
func (s step) modulo(ctx context.Context, line resultant.Line) (exact, images []poly.Poly, err error) {
	own, err := s.sketch(ctx, line)
	if err != nil {
		return nil, nil, err
	}
	plain, requests, err := s.plan(ctx, line, own, own.onLine(line))
	if err != nil {
		return nil, nil, err
	}
	long, short := partition(requests, func(r request) bool { return !r.surplus && isLong(r.shadow) })
	found, err := parallel.Map(ctx, len(long), func(i int) ([]poly.Poly, error) {
		return long[i].shadow.PartsModulo(ctx, line.Field, long[i].powers())
	})
	if err != nil {
		return nil, nil, err
	}
	agrees := func(p poly.Poly, need zp.Part) bool {
		return slices.Equal(line.Field.Monic(line.Restrict(p)), need.Poly)
	}
	for i, r := range long {
		if slices.EqualFunc(found[i], r.needs, agrees) {
			images = append(images, found[i]...)
		} else {
			short = append(short, r)
		}
	}
	exact, err = s.serve(ctx, line, short)
	return append(plain, exact...), images, err
}

// isLong reports whether a shadow's parts are likely to take many primes. Others are better lifted, as they often have factors.
func isLong(s resultant.Shadow) bool {
	const manyBits = 1000
	p, q, bits := s.Inputs[0], s.Inputs[len(s.Inputs)-1], 0
	for _, t := range p.Terms() {
		bits = max(bits, t.Coef.BitLen())
	}
	return bits*q.Degree(s.V) >= manyBits
}

// shares returns what the whole projection has in common with each of some polynomials on a line.
func (s step) shares(ctx context.Context, line resultant.Line, list []zp.Poly) ([]zp.Poly, error) {
	drawn, err := s.sketch(ctx, line)
	if err != nil {
		return nil, err
	}
	return shared(ctx, line.Field, list, drawn.onLine(line), treeDegree)
}

// oblique eliminates along a line in the plane of s.v and w that is neither an axis nor a diagonal, and
// returns the step that eliminates the rest of that plane.
func (s step) oblique(ctx context.Context, w int) (step, error) {
	s.polys = slices.Clone(s.polys)
	for i, p := range s.polys {
		leaning := poly.Var(p.Vars(), w).Add(poly.Var(p.Vars(), s.v).Scale(big.NewInt(2)))
		s.polys[i] = p.Substitute(w, leaning, poly.Int(p.Vars(), 1))
	}
	polys, err := s.whole(ctx)
	return step{make(orthant, s.polys[0].Vars()).simplify(polys), w, s.varsLeft - 1, s.budget}, err
}
