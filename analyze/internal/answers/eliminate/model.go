package eliminate

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/rootgen/rootgen/analyze/internal/geometry/variety"
	"github.com/rootgen/rootgen/analyze/internal/model"
	"github.com/rootgen/rootgen/analyze/poly"
)

// An Elimination is a Result for a model.
type Elimination struct {
	Result
	Variables  []string // the kept unknowns, and then the parameters
	Kept       int      // how many of them are unknowns
	Keep       []string // those, as declared
	Eliminated []string // the other unknowns, as declared
	HasAngle   bool     // whether a variable is one, as the tangent of its half
}

// OfModel eliminates all unknowns of a model but those to keep.
func OfModel(ctx context.Context, m *model.Model, keep []string, method Method) (*Elimination, error) {
	if method != Cheapest && method.Words() == "" {
		return nil, fmt.Errorf("there is no method %q", method)
	}
	for i, name := range keep {
		if err := checkKept(m, name, keep[:i]); err != nil {
			return nil, err
		}
	}
	e := &Elimination{Keep: keep, HasAngle: m.Inputs != nil}
	if e.HasAngle {
		m = model.Chart(m)
	}
	names, relations := m.VariableNames(), m.AllRelations()
	var kept []int
	for _, name := range keep {
		for v, u := range m.Unknowns {
			if u.Name != name || u.Role == model.Root || u.Role == model.Sine {
				continue
			}
			if kept = append(kept, v); u.Role == model.Cosine {
				names[v], relations, e.HasAngle = "tan("+name+"/2)", byHalfAngle(relations, v), true
			}
		}
	}
	// An unknown that no relation uses needs no elimination.
	var order []int
	for v, u := range m.Unknowns {
		if !slices.Contains(kept, v) && slices.ContainsFunc(relations, func(c poly.Constraint) bool { return c.Poly.Degree(v) > 0 }) {
			order = append(order, v)
		}
		if u.Role != model.Root && !slices.Contains(keep, u.Name) && !slices.Contains(e.Eliminated, u.Name) {
			e.Eliminated = append(e.Eliminated, u.Name)
		}
	}
	n, to := len(order), make([]int, len(names))
	order, e.Kept = slices.Concat(order, kept, variety.Range(len(m.Unknowns), len(names)-len(m.Unknowns))), len(kept)
	for place, v := range order {
		if to[v] = place; place >= n {
			e.Variables = append(e.Variables, names[v])
		}
	}
	for i, c := range relations {
		relations[i].Poly = c.Poly.Rename(len(order), to)
	}
	solutions, err := variety.New(ctx, len(order), relations)
	if err != nil {
		return nil, err
	}
	if e.Result, err = (problem{solutions, n}).run(ctx, method); err != nil {
		return nil, err
	}
	for _, product := range e.Equations {
		for i, f := range product {
			product[i] = f.Rename(len(order)-n, variety.Range(-n, len(order)))
		}
	}
	return e, nil
}

func checkKept(m *model.Model, name string, before []string) error {
	var unknowns []string
	for _, u := range m.Unknowns {
		if u.Role != model.Root && !slices.Contains(unknowns, u.Name) {
			unknowns = append(unknowns, u.Name)
		}
	}
	switch {
	case slices.Contains(before, name):
		return fmt.Errorf("%s is to be kept twice; name it once", name)
	case slices.Contains(unknowns, name):
		return nil
	case slices.Contains(m.UserNames(), name):
		return fmt.Errorf("%s is a parameter, and those are always kept; name only unknowns (%s)", name, strings.Join(unknowns, ", "))
	}
	return fmt.Errorf("there is no unknown %q to keep; the unknowns are %s", name, strings.Join(unknowns, ", "))
}

// byHalfAngle puts (1 - t²)/(1 + t²) and 2t/(1 + t²) for a cosine and the sine after it. Then t is variable v.
func byHalfAngle(relations []poly.Constraint, v int) []poly.Constraint {
	vars := relations[0].Poly.Vars()
	t, one := poly.Var(vars, v), poly.Int(vars, 1)
	cosine, sine, divisor := one.Sub(t.Mul(t)), t.Add(t), one.Add(t.Mul(t))
	changed := []poly.Constraint{{Poly: divisor, Signs: poly.Positive}}
	for _, c := range relations {
		degree, sum := 0, poly.Int(vars, 0)
		for _, term := range c.Poly.Terms() {
			degree = max(degree, term.Exp[v]+term.Exp[v+1])
		}
		for i, inCosine := range c.Poly.Coeffs(v) {
			for j, coefficient := range inCosine.Coeffs(v + 1) {
				if !coefficient.IsZero() {
					sum = sum.Add(coefficient.Mul(cosine.Pow(i).Mul(sine.Pow(j)).Mul(divisor.Pow(degree - i - j))))
				}
			}
		}
		changed = append(changed, poly.Constraint{Poly: sum, Signs: c.Signs})
	}
	return changed
}
