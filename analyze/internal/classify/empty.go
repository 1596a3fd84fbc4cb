package classify

import (
	"context"
	"errors"
	"math/big"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/geometry/cad"
	"github.com/rootgen/rootgen/analyze/internal/geometry/signtable"
	"github.com/rootgen/rootgen/analyze/poly"
)

// Limits on the search for clauses that no point meets. One that they leave undecided stays, which is never wrong.
const (
	trialPoints = 300
	maxProofs   = 12
	proofBudget = 0.02 // estimated seconds, for each
	proofTerms  = 200  // a longer polynomial takes no part
)

// coverWithoutEmptyClauses returns the clauses of each count, or nil if there are too many. Whenever it proves
// that no point meets one, it frees those signs in the table and starts again.
func (c *catalogue) coverWithoutEmptyClauses(table, counts []int, atoms []string, regions []Region) [][]Clause {
	j := newJudge(c, atoms, regions)
	for {
		clauses, freed := make([][]Clause, len(counts)), false
		var all []cube
		for i, count := range counts {
			cubes := cover(table, count, len(atoms))
			if all = append(all, cubes...); len(cubes) > maxClauses {
				return nil
			}
			for _, q := range cubes {
				clauses[i] = append(clauses[i], q.clause(atoms))
			}
		}
		for _, q := range all {
			around, ok := j.emptyAround(q)
			for choice := 0; ok && choice < len(table); choice++ {
				if around.has(choice) {
					table[choice], freed = free, true
				}
			}
		}
		if !freed {
			return clauses
		}
	}
}

// A judge tells whether points of the domain have given signs. Its answers are the same in every run.
type judge struct {
	vars   int
	domain []poly.Constraint
	polys  []poly.Poly // by atom
	usable int         // the bits of the atoms that have a short polynomial

	samples  [][]*big.Rat
	random   *rand.Rand
	tried    int
	met      []int // choices of signs, in the usable bits
	verdicts map[cube]verdict
}

type verdict int

const (
	undecided verdict = iota + 1
	inhabited
	empty
)

func newJudge(c *catalogue, atoms []string, regions []Region) *judge {
	j := &judge{vars: len(c.variables), domain: c.domain, random: rand.New(rand.NewPCG(1, 1)), verdicts: map[cube]verdict{}}
	for k, name := range atoms {
		p, ok := c.find(name)
		if j.polys = append(j.polys, p.Poly); ok && len(p.Poly.Terms()) <= proofTerms {
			j.usable |= 1 << k
		}
	}
	for _, r := range regions {
		j.samples = append(j.samples, r.Sample)
	}
	return j
}

// emptyAround returns a cube that holds q and no point, if it finds one. It tries the shortest polynomials first.
func (j *judge) emptyAround(q cube) (cube, bool) {
	var order []int
	for rest := uint(q.fixed & j.usable); rest != 0; rest &= rest - 1 {
		order = append(order, bits.TrailingZeros(rest))
	}
	slices.SortStableFunc(order, func(a, b int) int { return poly.Compare(j.polys[a], j.polys[b]) })
	var part cube
	for _, k := range order {
		part.fixed |= 1 << k
		part.signs = q.signs & part.fixed
		if j.isMet(part) {
			continue
		}
		if j.verdicts[part] == 0 && len(j.verdicts) < maxProofs {
			j.verdicts[part] = j.decide(part)
		}
		if j.verdicts[part] != inhabited {
			return part, j.verdicts[part] == empty
		}
	}
	return cube{}, false
}

// isMet looks for a point of q among the samples, and then at all distances from them.
func (j *judge) isMet(q cube) bool {
	for ; !slices.ContainsFunc(j.met, q.has); j.tried++ {
		if j.tried == len(j.samples)+trialPoints {
			return false
		}
		point := slices.Clone(j.samples[j.tried%len(j.samples)])
		if j.tried >= len(j.samples) {
			scale := j.random.IntN(12)
			for v, x := range point {
				point[v] = new(big.Rat).Add(x, big.NewRat((j.random.Int64N(64)-32)<<scale+1, 1024))
			}
		}
		j.note(point)
	}
	return true
}

func (j *judge) note(point []*big.Rat) {
	if slices.ContainsFunc(j.domain, func(c poly.Constraint) bool { return !c.Holds(point) }) {
		return
	}
	choice := 0
	for k, p := range j.polys {
		if j.usable>>k&1 == 0 {
			continue
		}
		if sign := p.Sign(point); sign == 0 {
			return
		} else if sign < 0 {
			choice |= 1 << k
		}
	}
	j.met = append(j.met, choice)
}

var errInhabited = errors.New("a point has the signs")

// decide samples the open set that q describes. Its budget bounds it, and no clock must, so it has its own context.
func (j *judge) decide(q cube) verdict {
	problem := cad.Problem{Vars: j.vars, Domain: slices.Clone(j.domain), Budget: proofBudget}
	for k, p := range j.polys {
		if q.fixed>>k&1 != 0 {
			problem.Domain = append(problem.Domain, poly.Constraint{Poly: p, Signs: signtable.Of(1 - 2*(q.signs>>k&1))})
		}
	}
	err := cad.Sample(context.Background(), problem, func(points [][]*big.Rat) error {
		if len(points) > 0 {
			return errInhabited
		}
		return nil
	})
	switch {
	case err == nil:
		return empty
	case errors.Is(err, errInhabited):
		return inhabited
	}
	return undecided
}
