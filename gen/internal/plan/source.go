package plan

import (
	"context"
	"slices"

	"github.com/rootgen/rootgen/analyze"
	"github.com/rootgen/rootgen/analyze/poly"
)

// A Source is a result with those factored minors that are small enough to be of use.
type Source struct {
	*analyze.Result
	Box    Box
	minors [][]poly.Factored // for each form, all its leading minors or nil
	known  []poly.Poly       // irreducible
}

// NewSource expands the minors of each form for which they could cost less than its matrix.
func NewSource(ctx context.Context, result *analyze.Result) (*Source, error) {
	s := &Source{Result: result, Box: TypicalBox(result.Model), known: slices.Clone(result.Analysis.Guard)}
	for _, form := range result.Analysis.Forms {
		minors, err := s.smallMinors(ctx, form)
		if err != nil {
			return nil, err
		}
		s.minors = append(s.minors, minors)
	}
	return s, nil
}

func (s *Source) smallMinors(ctx context.Context, form analyze.Form) ([]poly.Factored, error) {
	size := len(form.Entries)
	// A determinant is counted before it is factored, and often shrinks a good deal then.
	maxTerms := min(4*matrixCost(form), 4000)
	minors := make([]poly.Factored, size)
	for k := size; k > 0 && (k == size || form.Weight != 0); k-- {
		minor, small, err := s.minor(ctx, form, k, maxTerms)
		if !small || err != nil {
			return nil, err
		}
		minors[k-1] = minor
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
// zero. It reports false if a determinant has more than maxTerms terms.
func (s *Source) Boundary(ctx context.Context, maxTerms int) ([]poly.Poly, bool, error) {
	var boundary []poly.Poly
	for _, c := range slices.Concat(s.Model.Assumptions, s.Model.Conditions) {
		boundary = append(boundary, c.Poly.Normal())
	}
	boundary = append(boundary, s.Analysis.Guard...)
	for i, form := range s.Analysis.Forms {
		var determinant poly.Factored
		if minors := s.minors[i]; minors != nil {
			determinant = minors[len(minors)-1]
		} else {
			minor, small, err := s.minor(ctx, form, len(form.Entries), maxTerms)
			if !small || err != nil {
				return nil, false, err
			}
			determinant = minor
		}
		for _, f := range determinant.Factors {
			boundary = append(boundary, f.Poly)
		}
	}
	slices.SortFunc(boundary, poly.Compare)
	return slices.DeleteFunc(slices.CompactFunc(boundary, poly.Poly.Equal), func(p poly.Poly) bool {
		return p.IsConst() || definiteSign(p, nil) != 0
	}), true, nil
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
