package cad

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"sync/atomic"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/groebner"
	"github.com/rootgen/rootgen/analyze/internal/arithmetic/resultant"
	"github.com/rootgen/rootgen/analyze/internal/arithmetic/zp"
	"github.com/rootgen/rootgen/analyze/internal/support/checkpoint"
	"github.com/rootgen/rootgen/analyze/internal/support/parallel"
	"github.com/rootgen/rootgen/analyze/internal/support/progress"
	"github.com/rootgen/rootgen/analyze/poly"
)

// A step eliminates one variable from distinct irreducible polynomials.
type step struct {
	polys    []poly.Poly
	v        int
	varsLeft int
	budget   *budget
}

// jobs returns the polynomials without v, the leading coefficients of the others, and their shadows,
// cheapest first.
func (s step) jobs() (free, leads []poly.Poly, shadows []resultant.Shadow) {
	using, free := partition(s.polys, func(p poly.Poly) bool { return p.Degree(s.v) > 0 })
	type job struct {
		inputs []poly.Poly
		cost   float64
	}
	var jobs []job
	for i, p := range using {
		leads = append(leads, p.Coeffs(s.v)[p.Degree(s.v)])
		for j, q := range using[:i+1] {
			inputs := []poly.Poly{p, q}
			if j == i {
				inputs = inputs[:1]
			}
			jobs = append(jobs, job{inputs, cost(resultant.Shadow{Inputs: inputs, V: s.v})})
		}
	}
	slices.SortStableFunc(jobs, func(a, b job) int { return cmp.Compare(a.cost, b.cost) })
	for _, j := range jobs {
		shadows = append(shadows, resultant.Shadow{Inputs: j.inputs, V: s.v})
	}
	return free, leads, shadows
}

func cost(s resultant.Shadow) float64 {
	p, q := s.Inputs[0], s.Inputs[len(s.Inputs)-1]
	m, n := float64(p.TotalDegree()), float64(q.TotalDegree())
	return m * n * (m + n) * float64(p.Degree(s.V)*q.Degree(s.V))
}

// each runs a job for each shadow, on all cores, and reports the progress by their costs.
func (s step) each(ctx context.Context, verb string, shadows []resultant.Shadow, job func(i int) error) error {
	const steps = 1 << 30
	total := 1.0
	for _, shadow := range shadows {
		total += cost(shadow)
	}
	var done atomic.Int64
	phase := fmt.Sprintf("%s to dimension %d", verb, s.varsLeft)
	progress.Report(ctx, phase, 0, steps)
	return parallel.Each(ctx, len(shadows), func(i int) error {
		err := job(i)
		progress.Report(ctx, phase, int(done.Add(int64(cost(shadows[i])/total*steps))), steps)
		return err
	})
}

// whole returns the leading coefficients, discriminants and resultants.
func (s step) whole(ctx context.Context) ([]poly.Poly, error) {
	if s.varsLeft > 1 {
		line := randomLine(s.polys)
		own, err := s.sketch(ctx, line)
		if err != nil {
			return nil, err
		}
		return s.keep(ctx, line, own, own.onLine(line))
	}
	free, leads, shadows := s.jobs()
	results := make([][]poly.Poly, len(shadows))
	err := s.each(ctx, "projecting", shadows, func(i int) (err error) {
		inputs := shadows[i].Inputs
		results[i], err = checkpoint.Do(ctx, "shadow", shadows[i], func() ([]poly.Poly, error) {
			if len(inputs) == 2 {
				return resultant.ResultantParts(ctx, inputs[0], inputs[1], s.v)
			}
			return resultant.DiscriminantParts(ctx, inputs[0], s.v)
		})
		if slices.ContainsFunc(results[i], poly.Poly.IsZero) {
			return resultant.ErrZero
		}
		return err
	})
	return slices.Concat(free, leads, slices.Concat(results...)), err
}

func randomLine(polys []poly.Poly) resultant.Line {
	vars := 0
	for _, p := range polys {
		vars = p.Vars()
	}
	return resultant.RandomLine(groebner.Random(polys), vars)
}

// A sketch is a step's projection as far as it is cheap, and the rest of it on a line.
type sketch struct {
	plain   []poly.Poly // irreducible
	shadows []resultant.Shadow
	parts   [][]zp.Part // of each shadow, but for those that an earlier one has
	all     [][]zp.Part
}

func (s step) sketch(ctx context.Context, line resultant.Line) (sketch, error) {
	free, leads, shadows := s.jobs()
	if err := s.budget.spend(sketchingCost(shadows)); err != nil {
		return sketch{}, err
	}
	plain, parts := make([][]poly.Poly, len(shadows)), make([][]zp.Part, len(shadows))
	err := s.each(ctx, "trying the projection", shadows, func(i int) (err error) {
		plain[i], parts[i], err = shadows[i].OnLine(ctx, line)
		return err
	})
	if err != nil {
		return sketch{}, err
	}
	factors, err := irreducibles(ctx, append(leads, slices.Concat(plain...)...))
	// Symmetric problems give the same few polynomials many times over.
	factors = append(factors, free...)
	slices.SortFunc(factors, poly.Compare)
	seen, first := map[string]bool{}, make([][]zp.Part, len(parts))
	for i := range parts {
		first[i] = slices.DeleteFunc(slices.Clone(parts[i]), func(part zp.Part) bool {
			key, before := fmt.Sprint(part.Poly), len(seen)
			seen[key] = true
			return len(seen) == before
		})
	}
	return sketch{slices.CompactFunc(factors, poly.Poly.Equal), shadows, first, parts}, err
}

// onLine returns the plain factors there, and then the parts.
func (s sketch) onLine(line resultant.Line) (list []zp.Poly) {
	for _, p := range s.plain {
		list = append(list, line.Restrict(p))
	}
	for _, part := range slices.Concat(s.parts...) {
		list = append(list, part.Poly)
	}
	return list
}
