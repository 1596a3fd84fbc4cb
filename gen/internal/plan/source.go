package plan

import (
	"context"
	"math/big"
	"slices"

	"github.com/rootgen/rootgen/analyze"
	"github.com/rootgen/rootgen/analyze/poly"
)

// maxDeterminantTerms limits the part of a determinant that is not a product of factors found before.
const maxDeterminantTerms = 30_000

// A Source is a result with those factored minors that are small enough to be of use.
type Source struct {
	*analyze.Result
	Box          Box
	determinants []*poly.Factored  // for each form; nil if too large
	minors       [][]poly.Factored // for each form, all its leading minors or nil
	known        []poly.Poly       // irreducible
}

// NewSource expands the determinants, and the minors of each form for which they could cost less than its matrix.
func NewSource(ctx context.Context, result *analyze.Result) (*Source, error) {
	forms := result.Analysis.Forms
	s := &Source{
		Result: result, Box: TypicalBox(result.Model), known: slices.Clone(result.Analysis.Guard),
		determinants: make([]*poly.Factored, len(forms)), minors: make([][]poly.Factored, len(forms)),
	}
	for i, form := range forms {
		determinant, small, err := s.minor(ctx, form, len(form.Entries), maxDeterminantTerms)
		if !small || err != nil {
			return s, err // the later forms are larger still
		}
		s.determinants[i] = &determinant
		if s.minors[i], err = s.smallMinors(ctx, form, determinant); err != nil {
			return nil, err
		}
	}
	return s, nil
}

func (s *Source) smallMinors(ctx context.Context, form analyze.Form, determinant poly.Factored) ([]poly.Factored, error) {
	size, budget := len(form.Entries), 2*matrixCost(form)
	minors := make([]poly.Factored, size)
	minors[size-1] = determinant
	for k := size; k > 0; k-- {
		if k < size && form.Weight != 0 {
			// A minor is counted before it is factored, and often shrinks a good deal then.
			minor, small, err := s.minor(ctx, form, k, min(2*budget, 4000))
			if !small || err != nil {
				return nil, err
			}
			minors[k-1] = minor
		}
		for _, f := range minors[k-1].Factors {
			if budget -= len(f.Poly.Terms()); budget < 0 {
				return nil, nil
			}
		}
	}
	return minors, nil
}

// minor remembers the factors that it finds, since other minors often share them.
func (s *Source) minor(ctx context.Context, form analyze.Form, size, maxTerms int) (poly.Factored, bool, error) {
	minor, small, err := form.Minor(ctx, size, s.known, maxTerms)
	for _, f := range minor.Factors {
		if !slices.ContainsFunc(s.known, f.Poly.Equal) {
			s.known = append(s.known, f.Poly)
		}
	}
	return minor, small, err
}

// matrixCost estimates, in multiply-adds, a form's entries, factorisation and certificate.
func matrixCost(form analyze.Form) int {
	size := len(form.Entries)
	cost := size*size*size/6 + 3*size*size + 12*size
	for i, row := range form.Entries {
		for _, p := range row[:i+1] {
			cost += len(p.Terms())
		}
	}
	return cost
}

// Boundary returns polynomials such that the answer is constant on every connected set where none is
// zero. It reports false if a determinant is too large.
func (s *Source) Boundary() ([]poly.Poly, bool) {
	return s.KnownBoundary(), !slices.Contains(s.determinants, nil)
}

// StatedSample returns points of the typical box as the model states it. Shares that are reported refer to them.
func (s *Source) StatedSample(n int, seed uint64) [][]float64 {
	var stated Box
	for _, p := range s.Model.UserParams() {
		stated = append(stated, nearestRange(p.Lo, p.Hi))
	}
	points := stated.Sample(n, seed)
	for k := 0; k < n && s.Model.Inputs != nil; k++ {
		inner := s.Model.InnerPoint(Rationals(points[k]))
		points[k] = make([]float64, len(inner))
		for i, x := range inner {
			points[k][i], _ = x.Float64()
		}
	}
	return points
}

// AssumedSample is StatedSample without the points that MayAssume rejects.
func (s *Source) AssumedSample(n int, seed uint64) [][]float64 {
	return slices.DeleteFunc(s.StatedSample(n, seed), func(point []float64) bool { return !s.MayAssume(Rationals(point)) })
}

// MayAssume reports whether a point meets the assumed inequalities. Equations are left out: samples miss them.
func (s *Source) MayAssume(point []*big.Rat) bool {
	return !slices.ContainsFunc(s.Model.Assumptions, func(c poly.Constraint) bool { return c.Signs != poly.Zero && !c.Holds(point) })
}

// Factors returns the irreducible factors of the guard and of all minors that were expanded.
func (s *Source) Factors() []poly.Poly { return s.known }

// KnownBoundary is Boundary without the determinants that are too large.
func (s *Source) KnownBoundary() []poly.Poly {
	boundary := append([]poly.Poly{}, s.Analysis.Guard...)
	for _, c := range slices.Concat(s.Model.Assumptions, s.Model.Conditions) {
		boundary = append(boundary, c.Poly.Normal())
	}
	for _, determinant := range s.determinants {
		if determinant == nil {
			break
		}
		for _, f := range determinant.Factors {
			boundary = append(boundary, f.Poly)
		}
	}
	slices.SortFunc(boundary, poly.Compare)
	return slices.DeleteFunc(slices.CompactFunc(boundary, poly.Poly.Equal), func(p poly.Poly) bool {
		return p.IsConst() || definiteSign(p, nil) != 0
	})
}

// definiteSign returns the sign that p has wherever each variable has its sign in known, if the
// signs of its terms prove one, and otherwise 0. A variable that known does not reach may be anything.
func definiteSign(p poly.Poly, known []int) int {
	sign, strict := 0, false
	for _, t := range p.Terms() {
		termSign, nonzero := t.Coef.Sign(), true
		for v, e := range t.Exp {
			switch unknown := v >= len(known) || known[v] == 0; {
			case e > 0 && unknown && e%2 == 1:
				return 0
			case e > 0 && unknown:
				nonzero = false
			case e%2 == 1:
				termSign *= known[v]
			}
		}
		if sign == -termSign {
			return 0
		}
		sign, strict = termSign, strict || nonzero
	}
	if !strict {
		return 0
	}
	return sign
}
