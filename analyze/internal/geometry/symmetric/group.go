package symmetric

import (
	"math/big"
	"slices"

	"gonum.org/v1/gonum/stat/combin"

	"github.com/rootgen/rootgen/analyze/poly"
)

// A group is all permutations of its members: some variables and, if balanced, also the negative of their sum.
// Its invariants are the members' elementary symmetric polynomials, but for the first if that is zero. In the
// quotient they take the places of those variables, by rising degree.
type group struct {
	vars     int
	block    []int
	balanced bool
}

// groupOf returns the largest that leaves p as it is.
func groupOf(p poly.Poly) (best group) {
	for first := range p.Vars() {
		g := group{vars: p.Vars(), block: []int{first}}
		for v := first + 1; v < g.vars; v++ {
			if p.Degree(v) > 0 && swapped(p, first, v).Equal(p) {
				g.block = append(g.block, v)
			}
		}
		if len(g.block) > max(1, len(best.block)) {
			best = g
		}
	}
	best.balanced = best.block != nil && best.rebalanced(p).Equal(p)
	return best
}

func swapped(p poly.Poly, v, w int) poly.Poly {
	to := make([]int, p.Vars())
	for i := range to {
		to[i] = i
	}
	to[v], to[w] = w, v
	return p.Rename(p.Vars(), to)
}

// balance returns the negative of the block's sum.
func (g group) balance() poly.Poly {
	sum := poly.Int(g.vars, 0)
	for _, v := range g.block {
		sum = sum.Sub(poly.Var(g.vars, v))
	}
	return sum
}

// rebalanced swaps the first member with the balance.
func (g group) rebalanced(p poly.Poly) poly.Poly {
	return p.Substitute(g.block[0], g.balance(), poly.Int(g.vars, 1))
}

func (g group) members() (members []poly.Poly) {
	for _, v := range g.block {
		members = append(members, poly.Var(g.vars, v))
	}
	if g.balanced {
		members = append(members, g.balance())
	}
	return members
}

// orbit returns the distinct images of p, in normal form, or false if their degrees add up to more than most.
func (g group) orbit(p poly.Poly, most int) ([]poly.Poly, bool) {
	orbit := []poly.Poly{p.Normal()}
	for i := 0; i < len(orbit); i++ {
		var images []poly.Poly
		for _, v := range g.block[1:] {
			images = append(images, swapped(orbit[i], g.block[0], v))
		}
		if g.balanced {
			images = append(images, g.rebalanced(orbit[i]))
		}
		for _, image := range images {
			if image = image.Normal(); !slices.ContainsFunc(orbit, image.Equal) {
				orbit = append(orbit, image)
			}
		}
		if len(orbit)*p.TotalDegree() > most {
			return nil, false
		}
	}
	return orbit, true
}

// invariants returns them in the variables of the block.
func (g group) invariants() []poly.Poly {
	sums := []poly.Poly{poly.Int(g.vars, 1)}
	for _, member := range g.members() {
		sums = append(sums, poly.Int(g.vars, 0))
		for k := len(sums) - 1; k > 0; k-- {
			sums[k] = sums[k].Add(sums[k-1].Mul(member))
		}
	}
	return sums[len(sums)-len(g.block):]
}

// inInvariants rewrites a polynomial that the group leaves as it is. Where the last variable is zero, so is the last
// invariant, and the others are those of a smaller group. What these do not account for is a multiple of the last.
func (g group) inInvariants(p poly.Poly) poly.Poly {
	if len(g.block) == 0 || p.IsZero() {
		return p
	}
	last, invariants := g.block[len(g.block)-1], g.invariants()
	smaller := group{g.vars, g.block[:len(g.block)-1], g.balanced}
	var coeffs []poly.Poly
	for !p.IsZero() {
		coeffs = append(coeffs, smaller.inInvariants(p.At(last, new(big.Rat))))
		p, _ = p.Sub(g.composed(coeffs[len(coeffs)-1], invariants[:len(invariants)-1])).Div(invariants[len(invariants)-1])
	}
	return poly.FromCoeffs(g.vars, last, coeffs)
}

// composed puts values for the first variables of the block, all at once.
func (g group) composed(p poly.Poly, values []poly.Poly) poly.Poly {
	if len(values) == 0 {
		return p
	}
	k, sum := len(values)-1, poly.Int(g.vars, 0)
	for _, c := range slices.Backward(p.Coeffs(g.block[k])) {
		sum = sum.Mul(values[k]).Add(g.composed(c, values[:k]))
	}
	return sum
}

// characteristic returns the polynomial in one more variable whose roots are the members, in the quotient's variables.
func (g group) characteristic() poly.Poly {
	t := poly.Var(g.vars+1, g.vars)
	p, sign := poly.Int(g.vars+1, 1), big.NewInt(1)
	if g.balanced {
		p, sign = t, big.NewInt(-1)
	}
	for _, v := range g.block {
		p = p.Mul(t).Add(poly.Var(g.vars+1, v).Scale(sign.Neg(sign)))
	}
	return p
}

// images returns all those of a point.
func (g group) images(point []*big.Rat) (images [][]*big.Rat) {
	var values []*big.Rat
	for _, member := range g.members() {
		values = append(values, member.Eval(point))
	}
	for _, order := range combin.Permutations(len(values), len(g.block)) {
		image := slices.Clone(point)
		for k, v := range g.block {
			image[v] = values[order[k]]
		}
		images = append(images, image)
	}
	return images
}
