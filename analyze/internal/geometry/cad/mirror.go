package cad

import (
	"math/big"
	"slices"

	"github.com/rootgen/rootgen/analyze/poly"
)

// A mirror negates the variables whose bits are set.
type mirror uint

// mirrorsOf returns the group of all that take a problem's zeros and its domain to themselves. The first changes nothing.
func mirrorsOf(vars int, polys []poly.Poly, domain []poly.Constraint) []mirror {
	const mostVars = 10
	group := []mirror{0}
	for m := mirror(1); m < 1<<min(vars, mostVars); m++ {
		losesZeros := func(p poly.Poly) bool {
			image := m.image(p)
			return !slices.ContainsFunc(polys, image.Equal) && !slices.ContainsFunc(polys, image.Neg().Equal)
		}
		losesDomain := func(c poly.Constraint) bool {
			image := m.image(c.Poly)
			return !slices.ContainsFunc(domain, func(other poly.Constraint) bool {
				return other.Signs == c.Signs && other.Poly.Equal(image) || other.Signs == c.Signs.Flip() && other.Poly.Equal(image.Neg())
			})
		}
		if !slices.ContainsFunc(domain, losesDomain) && !slices.ContainsFunc(polys, losesZeros) {
			group = append(group, m)
		}
	}
	return group
}

func (m mirror) negates(v int) bool { return m>>v&1 != 0 }

func (m mirror) image(p poly.Poly) poly.Poly {
	terms := slices.Clone(p.Terms())
	for i, t := range terms {
		negated := false
		for v, e := range t.Exp {
			negated = negated != (m.negates(v) && e%2 == 1)
		}
		if negated {
			terms[i].Coef = new(big.Int).Neg(t.Coef)
		}
	}
	return poly.New(p.Vars(), terms)
}

// fold marks the levels whose negative gaps need no samples. That is so where a mirror negates the level's variable
// and no earlier one: over any start of a path, it swaps those gaps with the positive ones, and all above them.
func fold(levels []level, group []mirror) {
	levels[0].mirrors = group
	for i := range levels {
		fixing := slices.DeleteFunc(slices.Clone(group), func(m mirror) bool { return m.negates(levels[i].v) })
		levels[i].folded, group = len(fixing) < len(group), fixing
	}
}

// unfolded returns points with their images under a group, which may repeat.
func unfolded(points [][]*big.Rat, group []mirror) [][]*big.Rat {
	all := slices.Clip(points)
	for _, m := range group[min(1, len(group)):] {
		for _, point := range points {
			image := slices.Clone(point)
			for v, x := range point {
				if m.negates(v) {
					image[v] = new(big.Rat).Neg(x)
				}
			}
			all = append(all, image)
		}
	}
	return all
}
