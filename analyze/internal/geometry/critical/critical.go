// Package critical finds sample points by the critical-point method.
//
// Let F be the product of the boundary polynomials and c a point. On each connected component of F ≠ 0,
// the function |F(y)| exp(-|y - c|²/2) is positive and tends to zero at the edge and at infinity, so it has
// a maximum. There the gradient of log|F| is y - c. With an unknown for the inverse of each polynomial,
// that is a polynomial system, and by Sard's theorem its solutions are finitely many and simple for almost
// every c. Solving it takes no infinitesimal and no smoothness, and never meets the singular points of F.
//
// The work grows with the number of solutions, which is a single exponential in the number of variables.
package critical

import (
	"context"
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/groebner"
	"github.com/rootgen/rootgen/analyze/internal/geometry/cad"
	"github.com/rootgen/rootgen/analyze/internal/support/checkpoint"
	"github.com/rootgen/rootgen/analyze/internal/support/progress"
	"github.com/rootgen/rootgen/analyze/poly"
)

// Sample is like cad.Sample, with a single batch.
func Sample(ctx context.Context, problem cad.Problem, visit func(batch [][]*big.Rat) error) error {
	polys, err := walls(ctx, problem)
	if err != nil {
		return err
	}
	points, err := checkpoint.Do(ctx, "critical", cad.Problem{Vars: problem.Vars, Boundaries: polys}, func() ([][]*big.Rat, error) {
		return sample(ctx, polys, problem.Vars)
	})
	if err != nil {
		return err
	}
	points = slices.DeleteFunc(points, func(point []*big.Rat) bool {
		return slices.ContainsFunc(problem.Domain, func(c poly.Constraint) bool { return !c.Holds(point) })
	})
	if len(points) == 0 {
		return nil
	}
	return visit(points)
}

// Cost estimates the seconds that Sample would take on one core, from the number of complex critical
// points modulo a prime. It is +Inf if that is not quick to find.
func Cost(ctx context.Context, problem cad.Problem) (float64, error) {
	const most = 1000
	polys, err := walls(ctx, problem)
	if err != nil {
		return 0, err
	}
	equations, _ := system(polys, problem.Vars, groebner.Random(polys), 1<<60)
	vars := equations[0].Vars()
	leads, err := groebner.Leads(ctx, equations, groebner.Order{vars}, 1<<22)
	points := float64(len(groebner.Staircase(leads, vars, most)))
	if err != nil || points > most {
		return math.Inf(1), ctx.Err()
	}
	// Each prime costs about the square of the points, and their number grows like the points.
	return points * points * points / 1e6, nil
}

// walls returns the distinct irreducible polynomials that samples must avoid.
func walls(ctx context.Context, problem cad.Problem) ([]poly.Poly, error) {
	polys, _, err := problem.Factors(ctx)
	polys = slices.DeleteFunc(polys, poly.Poly.IsConst)
	for i, p := range polys {
		polys[i] = p.Normal()
	}
	slices.SortFunc(polys, poly.Compare)
	return slices.CompactFunc(polys, poly.Poly.Equal), err
}

func sample(ctx context.Context, polys []poly.Poly, vars int) ([][]*big.Rat, error) {
	progress.Report(ctx, "critical points", 0, 1)
	random, solutions, err := groebner.Random(polys), groebner.Parametrisation{}, groebner.ErrNotSimple
	// Small random numbers keep the result short, and larger ones are surer to be generic.
	for size := int64(8); errors.Is(err, groebner.ErrNotSimple); size = min(size*8, 1<<60) {
		equations, coordinates := system(polys, vars, random, size)
		solutions, err = groebner.Parametrise(ctx, equations, coordinates)
	}
	if err != nil {
		return nil, err
	}
	roots, err := poly.RealRoots(ctx, solutions.Minimal)
	if err != nil {
		return nil, err
	}
	points := make([][]*big.Rat, len(roots))
	for i, root := range roots { // the roots of one polynomial share memory
		if points[i], err = nearby(ctx, polys, solutions, root); err == nil {
			points[i], err = shortened(ctx, polys, points[i])
		}
		if err != nil {
			return nil, err
		}
		progress.Report(ctx, "sampling critical points", i+1, len(roots))
	}
	return points, nil
}

// system returns the equations of the critical points for a random centre, and which variables are the
// coordinates. Before those come the inverses of polys, and after them a random linear form in them.
func system(polys []poly.Poly, vars int, random *rand.Rand, size int64) (equations []poly.Poly, coordinates []int) {
	all := len(polys) + vars + 1
	number := func() poly.Poly { return poly.Int(all, random.Int64N(2*size+1)-size) }
	form, gradient := poly.Var(all, all-1), make([]poly.Poly, vars)
	for v := range vars {
		coordinates = append(coordinates, len(polys)+v)
		y := poly.Var(all, coordinates[v])
		form, gradient[v] = form.Sub(number().Mul(y)), number().Sub(y)
	}
	for i, p := range polys {
		p = p.Rename(all, coordinates)
		inverse := poly.Var(all, i)
		equations = append(equations, inverse.Mul(p).Sub(poly.Int(all, 1)))
		for v, y := range coordinates {
			gradient[v] = gradient[v].Add(inverse.Mul(p.Derivative(y)))
		}
	}
	return append(append(equations, gradient...), form), coordinates
}
