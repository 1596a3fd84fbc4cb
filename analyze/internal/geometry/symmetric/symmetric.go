// Package symmetric finds sample points where the boundary is symmetric in some variables, as a network's is in its nodes.
//
// The elementary symmetric polynomials take each chamber, in which the variables have one order, one to one onto
// the polynomials with distinct real roots. There the boundary has a fraction of its degree and of its singular
// points. So samples are found there, and brought back to every chamber. Only the boundary need be symmetric, not the counts.
package symmetric

import (
	"context"
	"math/big"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/resultant"
	"github.com/rootgen/rootgen/analyze/internal/geometry/cad"
	"github.com/rootgen/rootgen/analyze/poly"
)

// A Quotient is a problem restated in the invariants of a group.
type Quotient struct {
	group
	problem    cad.Problem
	walls      []poly.Poly // its boundaries, and those of its domain
	invariants []poly.Poly
	domain     []poly.Constraint // of the first problem
}

// NewQuotient returns nil unless the largest boundary has at least the given degree and three symmetric members,
// and the others add little by being made symmetric.
func NewQuotient(ctx context.Context, problem cad.Problem, degree int) (*Quotient, error) {
	polys, _, err := problem.Factors(ctx)
	if err != nil || len(polys) == 0 {
		return nil, err
	}
	largest := slices.MaxFunc(polys, func(p, q poly.Poly) int { return p.TotalDegree() - q.TotalDegree() })
	if largest.TotalDegree() < degree {
		return nil, nil
	}
	g := groupOf(largest)
	members := g.members()
	if len(members) < 3 {
		return nil, nil
	}
	q := &Quotient{group: g, problem: cad.Problem{Vars: g.vars}, invariants: g.invariants(), domain: problem.Domain}
	// Where two members are equal the discriminant is zero, and that bounds the quotient's domain.
	covered, _ := g.orbit(members[0].Sub(members[1]), len(members)*len(members))
	var products []poly.Poly
	for _, p := range polys {
		if slices.ContainsFunc(covered, p.Normal().Equal) {
			continue
		}
		orbit, ok := []poly.Poly{p.Normal()}, true
		if !p.Equal(largest) {
			orbit, ok = g.orbit(p, largest.TotalDegree())
		}
		if !ok || ctx.Err() != nil {
			return nil, ctx.Err()
		}
		product := poly.Int(g.vars, 1)
		for _, image := range orbit {
			product = product.Mul(image)
		}
		covered, products = append(covered, orbit...), append(products, product)
	}
	for _, product := range products {
		q.problem.Boundaries = append(q.problem.Boundaries, g.inInvariants(product))
	}
	return q, q.bound(ctx)
}

// bound keeps the quotient to where the discriminant and the members' spread are positive, as they are for real ones.
func (q *Quotient) bound(ctx context.Context) error {
	discriminant, err := resultant.Discriminant(ctx, q.characteristic(), q.vars)
	if err != nil {
		return err
	}
	spread, members, same := poly.Int(q.vars, 0), q.members(), make([]int, q.vars)
	for i, a := range members {
		for _, b := range members[:i] {
			spread = spread.Add(a.Sub(b).Pow(2))
		}
	}
	for v := range same {
		same[v] = v
	}
	discriminant = discriminant.Rename(q.vars, same)
	q.problem.Domain = []poly.Constraint{{Poly: discriminant, Signs: poly.Positive}, {Poly: q.inInvariants(spread), Signs: poly.Positive}}
	q.walls = append([]poly.Poly{discriminant}, q.problem.Boundaries...)
	return nil
}

// Sample is like [cad.Sample] for the first problem.
func (q *Quotient) Sample(ctx context.Context, visit func(batch [][]*big.Rat) error) error {
	return cad.Sample(ctx, q.problem, func(batch [][]*big.Rat) error {
		var points [][]*big.Rat
		for _, sample := range batch {
			point, err := q.preimage(ctx, sample)
			if err != nil {
				return err
			}
			if point != nil {
				points = append(points, slices.DeleteFunc(q.images(point), q.isOutside)...)
			}
		}
		if len(points) == 0 {
			return nil
		}
		return visit(points)
	})
}

func (q *Quotient) isOutside(point []*big.Rat) bool {
	return slices.ContainsFunc(q.domain, func(c poly.Constraint) bool { return !c.Holds(point) })
}

// preimage returns a short point whose invariants are in the sample's component, or nil if the sample's members are not real.
func (q *Quotient) preimage(ctx context.Context, sample []*big.Rat) ([]*big.Rat, error) {
	roots, err := poly.RealRoots(ctx, along(q.characteristic(), sample, q.vars))
	if err != nil || len(roots) < len(q.members()) {
		return nil, err
	}
	for bits := 0; ctx.Err() == nil; bits += 1 + bits/4 {
		point, image := slices.Clone(sample), slices.Clone(sample)
		for k, v := range q.block {
			point[v] = rounded(roots[k], bits)
		}
		for k, v := range q.block {
			image[v] = q.invariants[k].Eval(point)
		}
		if joined, err := q.areJoined(ctx, sample, image); joined || err != nil {
			return point, err
		}
	}
	return nil, ctx.Err()
}

// rounded returns a multiple of 2^-bits that is within that of the root.
func rounded(root *poly.Root, bits int) *big.Rat {
	root.Refine(bits + 2)
	lo, _ := root.Bounds()
	steps := new(big.Int).Lsh(lo.Num(), uint(bits+1))
	steps.Div(steps, lo.Denom()).Add(steps, big.NewInt(1)).Rsh(steps, 1)
	return new(big.Rat).SetFrac(steps, new(big.Int).Lsh(big.NewInt(1), uint(bits)))
}

// along returns p on the line through a point along variable v.
func along(p poly.Poly, point []*big.Rat, v int) poly.Poly {
	for w, x := range point {
		if w != v {
			p = p.At(w, x)
		}
	}
	return p
}

// areJoined reports whether no wall is zero on the path that changes one coordinate after the other.
func (q *Quotient) areJoined(ctx context.Context, from, to []*big.Rat) (bool, error) {
	corners := [][]*big.Rat{from}
	for k, v := range q.block {
		corners = append(corners, slices.Clone(corners[k]))
		corners[k+1][v] = to[v]
	}
	for _, wall := range q.walls { // this settles most, and costs little
		sign := wall.Sign(from)
		if slices.ContainsFunc(corners[1:], func(corner []*big.Rat) bool { return wall.Sign(corner) != sign }) {
			return false, nil
		}
	}
	for k, v := range q.block {
		for _, wall := range q.walls {
			roots, err := poly.RealRoots(ctx, along(wall, corners[k], v))
			if err != nil || slices.ContainsFunc(roots, func(r *poly.Root) bool { return r.CmpRat(from[v]) != r.CmpRat(to[v]) }) {
				return false, err
			}
		}
	}
	return true, nil
}
