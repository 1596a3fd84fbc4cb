package classify

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/forms/encode"
	"github.com/rootgen/rootgen/analyze/internal/geometry/cad"
	"github.com/rootgen/rootgen/analyze/internal/geometry/signtable"
	"github.com/rootgen/rootgen/analyze/internal/hermite"
	"github.com/rootgen/rootgen/analyze/internal/model"
	"github.com/rootgen/rootgen/analyze/poly"
	"github.com/rootgen/rootgen/runtime"
)

// FromChart turns the findings on the chart of a model with angle parameters into findings on the model: with
// samples in radians, and polynomials in cosines and sines. The analysis is the chart's, and only saves time.
func FromChart(ctx context.Context, f Findings, m *model.Model, a *hermite.Analysis) (Findings, error) {
	chart := model.Chart(m)
	f.samplesInRadians(m, chart, runtime.NewCounter(encode.Problem(chart, a)))
	f.polynomialsInCosines(m)
	stopped, err := Within(ctx, 0, func(ctx context.Context) error { return f.sampleBeyondComparisons(ctx, m) })
	if stopped != "" {
		f.fallShort(stopped)
	}
	f.Counts = countsOf(f.Regions)
	f.Formulas = slices.DeleteFunc(f.Formulas, func(formula Formula) bool { return !slices.Contains(f.Counts, formula.Count) })
	f.stateComparisons(m)
	for i, formula := range f.Formulas {
		f.Formulas[i].Text = formula.phrase(model.CosineNames(m))
	}
	return f, err
}

// samplesInRadians moves each sample to the simplest float64 angles that keep all its signs and its count.
// A region is dropped if there are none.
func (f *Findings) samplesInRadians(m, chart *model.Model, counter *runtime.Counter) {
	var polys []poly.Poly
	for _, p := range f.Polynomials {
		polys = append(polys, p.Poly)
	}
	for _, c := range chart.Assumptions {
		polys = append(polys, c.Poly)
	}
	regions := []Region{}
	for _, r := range f.Regions {
		signs := signsAt(polys, r.Sample)
		r.Sample = inRadians(m, r.Sample, func(point []*big.Rat) bool {
			for i, p := range polys { // a sample may be on a minor that is no boundary, and then need not stay there
				if signs[i] != 0 && p.Sign(point) != signs[i] {
					return false
				}
			}
			count, err := counter.Count(point)
			return err == nil && count == r.Count
		})
		if r.Sample != nil {
			regions = append(regions, r)
		}
	}
	if f.Regions = regions; len(countsOf(regions)) < len(f.Counts) {
		f.fallShort(TooThin)
	}
}

// fallShort records that a count may be missing.
func (f *Findings) fallShort(reason Reason) {
	f.Complete, f.CountsProved, f.Stopped = false, false, cmp.Or(f.Stopped, reason)
}

// inRadians returns the simplest values near a point of the chart whose own point there fits, or nil.
func inRadians(m *model.Model, sample []*big.Rat, fits func(point []*big.Rat) bool) []*big.Rat {
	for values := range model.InRadians(m, sample) {
		if point := model.ChartPoint(m, values); point != nil && fits(point) {
			return values
		}
	}
	return nil
}

func (f *Findings) polynomialsInCosines(m *model.Model) {
	variables, names := model.CosineNames(m), map[string]string{}
	for i, p := range slices.Backward(f.Polynomials) {
		restated := model.FromChart(m, []poly.Poly{p.Poly})[0].Primitive()
		if restated.IsConst() { // it was 1 + tan²
			f.Polynomials = slices.Delete(f.Polynomials, i, i+1)
			f.settle(p.Name, restated.Lead().Sign())
			continue
		}
		if f.Polynomials[i] = newPolynomial(p.Name, p.Role, restated, variables); p.Name != p.Text {
			f.Polynomials[i].Name = p.Name
		}
		names[p.Name] = f.Polynomials[i].Name
	}
	rename := func(name *string) {
		if known, ok := names[*name]; ok {
			*name = known
		}
	}
	for _, formula := range f.Formulas {
		for _, clause := range formula.Clauses {
			for i := range clause.Signs {
				rename(&clause.Signs[i].Name)
			}
		}
	}
	for _, matrix := range f.Matrices {
		for _, minor := range matrix.Minors {
			for i := range minor.Factors {
				rename(&minor.Factors[i].Name)
			}
		}
	}
	if len(f.Formulas) > 0 {
		for _, p := range model.HalfTurns(m) {
			f.list(p, Guard, variables)
		}
	}
}

// settle takes a polynomial that always has one sign out of the formulas and the minors.
func (f *Findings) settle(name string, sign int) {
	for i, formula := range f.Formulas {
		clauses := slices.DeleteFunc(formula.Clauses, func(c Clause) bool { return slices.Contains(c.Signs, Sign{name, -sign}) })
		for k, clause := range clauses {
			clauses[k].Signs = slices.DeleteFunc(slices.Clone(clause.Signs), func(s Sign) bool { return s.Name == name })
		}
		f.Formulas[i].Clauses = clauses
	}
	for _, matrix := range f.Matrices {
		for k, minor := range matrix.Minors {
			if slices.Contains(minor.OddFactors(), name) {
				matrix.Minors[k].Sign *= sign
			}
			matrix.Minors[k].Factors = slices.DeleteFunc(minor.Factors, func(p Power) bool { return p.Name == name })
		}
	}
}

// list returns the name of a polynomial, which it adds if it is new.
func (f *Findings) list(p poly.Poly, role Role, variables []string) string {
	if i := slices.IndexFunc(f.Polynomials, func(known Polynomial) bool { return known.Poly.Equal(p) }); i >= 0 {
		return f.Polynomials[i].Name
	}
	named := 0
	for slices.ContainsFunc(f.Polynomials, func(known Polynomial) bool { return known.Name == numbered("P", named, variables) }) {
		named++
	}
	f.Polynomials = append(f.Polynomials, newPolynomial(numbered("P", named, variables), role, p, variables))
	return f.Polynomials[len(f.Polynomials)-1].Name
}

// sampleBeyondComparisons adds a region for each side on which a condition on an angle's value can fail.
func (f *Findings) sampleBeyondComparisons(ctx context.Context, m *model.Model) error {
	for _, c := range model.ValueConditions(m) {
		for _, sign := range failingSigns(c) {
			beyond := *m
			beyond.Conditions = []poly.Constraint{{Poly: c.Poly, Signs: signtable.Of(sign)}}
			domain := model.Chart(&beyond).Assumptions
			points, err := cad.Points(ctx, cad.Problem{Vars: len(m.Inputs), Domain: domain})
			if err != nil {
				return err
			}
			for _, point := range points {
				sample := inRadians(&beyond, point, func(point []*big.Rat) bool {
					return !slices.ContainsFunc(domain, func(c poly.Constraint) bool { return c.Poly.Sign(point) == 0 || !c.Holds(point) })
				})
				if sample != nil {
					f.Regions = slices.Insert(f.Regions, 0, Region{Count: 0, Sample: sample})
					break
				}
			}
		}
	}
	return nil
}

func failingSigns(c poly.Constraint) []int {
	return slices.DeleteFunc([]int{-1, 1}, c.Signs.Has)
}

// stateComparisons puts the conditions on the angles' values into the formulas, which took them for granted.
func (f *Findings) stateComparisons(m *model.Model) {
	conditions := model.ValueConditions(m)
	if len(conditions) == 0 || len(f.Counts) == 0 || len(f.Formulas) == 0 && !f.Complete {
		return
	}
	if f.Counts[0] == 0 && (len(f.Formulas) == 0 || f.Formulas[0].Count != 0) {
		f.Formulas = slices.Insert(f.Formulas, 0, Formula{})
	}
	for _, c := range conditions {
		name := f.list(c.Poly, Condition, model.CosineNames(m))
		for _, sign := range failingSigns(c) {
			for i, formula := range f.Formulas {
				if formula.Count == 0 {
					f.Formulas[i].Clauses = append(formula.Clauses, Clause{Signs: []Sign{{name, sign}}})
					continue
				}
				for k, clause := range formula.Clauses {
					formula.Clauses[k].Signs = append(slices.Clip(clause.Signs), Sign{name, -sign})
				}
			}
		}
	}
}
