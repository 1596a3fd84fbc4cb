package hermite

import (
	"context"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/groebner"
	"github.com/rootgen/rootgen/analyze/internal/model"
	"github.com/rootgen/rootgen/analyze/poly"
)

// probeEntries limits the matrices of a Gröbner basis at one parameter point. Systems within
// MaxSolutions stay well below it, and others reach it in a second or so.
const probeEntries = 1 << 23

// A system is a model's equations, in the unknowns and then the parameters.
type system struct {
	model            *model.Model
	unknowns, params int
	equations        []poly.Poly
	domain           domain
	random           *rand.Rand
}

func newSystem(m *model.Model) *system {
	seed := slices.Clone(m.Equations)
	for _, c := range m.Constraints {
		seed = append(seed, c.Poly)
	}
	s := &system{model: m, unknowns: len(m.Unknowns), params: len(m.Params), domain: newDomain(m), random: groebner.Random(seed)}
	for _, p := range m.Equations {
		if p = p.Normal(); !p.IsZero() && !slices.ContainsFunc(s.equations, p.Equal) {
			s.equations = append(s.equations, p)
		}
	}
	return s
}

// degree returns the total degree of p in the unknowns.
func (s *system) degree(p poly.Poly) int {
	degree := 0
	for _, t := range p.Terms() {
		degree = max(degree, total(t.Exp[:s.unknowns]))
	}
	return degree
}

func total(exp []int) int {
	sum := 0
	for _, e := range exp {
		sum += e
	}
	return sum
}

// shifted renumbers each variable v of p as v+by, in a ring of vars variables.
func shifted(p poly.Poly, vars, by int) poly.Poly {
	to := make([]int, p.Vars())
	for v := range to {
		to[v] = v + by
	}
	return p.Rename(vars, to)
}

// inParams returns a polynomial that uses no unknown as one in the parameters alone.
func (s *system) inParams(p poly.Poly) poly.Poly { return shifted(p, s.params, -s.unknowns) }

// A fibre is the set of complex solutions at a random parameter point, modulo a random prime.
type fibre struct {
	*system
	point   []*big.Rat
	ideal   []poly.Poly // in one more unknown for each removed polynomial, which is its inverse
	removed []poly.Poly // the factors of strict constraints that are zero at some solutions, which no longer count

	solutions int // with multiplicity
}

// genericFibre finds out, before any work with the parameters, what must be removed and what is left.
func (s *system) genericFibre(ctx context.Context) (*fibre, error) {
	f := &fibre{system: s}
	for range s.params {
		f.point = append(f.point, big.NewRat(s.random.Int64(), 1))
	}
	for _, p := range s.equations {
		f.ideal = append(f.ideal, f.specialised(p))
	}
	for _, c := range s.model.Constraints {
		if c.Signs.Has(0) {
			continue
		}
		for _, h := range irreducibles(c.Poly) {
			if meets, err := f.meets(ctx, h); err != nil {
				return nil, err
			} else if meets {
				f.ideal, f.removed = withInverse(f.ideal, f.specialised(h)), append(f.removed, h)
			}
		}
	}
	extra := len(f.removed)
	leads, err := groebner.Leads(ctx, f.ideal, groebner.Order{extra + s.unknowns}, probeEntries)
	if err != nil {
		return nil, err
	}
	// A variable with no power among the leading monomials takes infinitely many values. If an inverse
	// does, so does some unknown, and an order that eliminates the inverses shows which.
	if extra > 0 && groebner.FreeVariable(leads, 0, extra+s.unknowns) >= 0 {
		if leads, err = groebner.Leads(ctx, f.ideal, groebner.Order{extra, s.unknowns}, probeEntries); err != nil {
			return nil, err
		}
	}
	if v := groebner.FreeVariable(leads, extra, extra+s.unknowns) - extra; v >= 0 {
		return nil, &refusal{v, fmt.Sprintf("%s is free: the equations have infinitely many complex solutions at almost all "+
			"parameter values; add an equation, make it a parameter, or exclude the unwanted solutions with !=", s.model.Unknowns[v].Name)}
	}
	if f.solutions = len(groebner.Staircase(leads, extra+s.unknowns, MaxSolutions)); f.solutions > MaxSolutions {
		return nil, &refusal{0, fmt.Sprintf("the equations have more than %d complex solutions, which is the limit: "+
			"lower their degrees, or split the model", MaxSolutions)}
	}
	return f, nil
}

// specialised returns p at the fibre's point, in the ring of its ideal.
func (f *fibre) specialised(p poly.Poly) poly.Poly {
	for v, value := range f.point {
		p = p.At(f.unknowns+v, value)
	}
	return shifted(p, len(f.removed)+f.unknowns, len(f.removed))
}

// meets reports whether p is zero at one of the solutions.
func (f *fibre) meets(ctx context.Context, p poly.Poly) (bool, error) {
	polys := append(slices.Clone(f.ideal), f.specialised(p))
	leads, err := groebner.Leads(ctx, polys, groebner.Order{len(f.removed) + f.unknowns}, probeEntries)
	return !isUnit(leads), err
}

// withInverse returns polys with a new first variable z, and z*h - 1.
func withInverse(polys []poly.Poly, h poly.Poly) []poly.Poly {
	vars := h.Vars() + 1
	result := []poly.Poly{shifted(h, vars, 1).Mul(poly.Var(vars, 0)).Sub(poly.Int(vars, 1))}
	for _, p := range polys {
		result = append(result, shifted(p, vars, 1))
	}
	return result
}

// basis returns the Gröbner basis of the equations saturated by removed, unknowns before parameters.
//
// At every parameter point the saturation has no more solutions than the equations, and lacks only
// some at which a removed polynomial is zero. Strict constraints reject those anyway.
func (s *system) basis(ctx context.Context, removed []poly.Poly, limit int) ([]poly.Poly, error) {
	if len(removed) == 0 {
		return groebner.BasisWithin(ctx, s.equations, groebner.Order{s.unknowns, s.params}, limit)
	}
	basis := s.equations
	for _, h := range removed {
		larger, err := groebner.BasisWithin(ctx, withInverse(basis, h), groebner.Order{1, s.unknowns, s.params}, limit)
		if err != nil {
			return nil, err
		}
		basis = nil
		for _, p := range larger {
			if p.Degree(0) == 0 {
				basis = append(basis, shifted(p, s.unknowns+s.params, -1))
			}
		}
	}
	return basis, nil
}
