package restate

import (
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/zp"
)

// Conditions are homogeneous linear equations modulo a prime, in reduced echelon form.
type Conditions struct {
	zp.Field
	rows   [][]uint64 // by pivot; nil for a free unknown
	rank   int
	random *rand.Rand
	probe  []uint64 // a random solution, which tells at once whether an equation is new
}

func newConditions(f zp.Field, unknowns int, random *rand.Rand) *Conditions {
	c := &Conditions{Field: f, rows: make([][]uint64, unknowns), random: random, probe: make([]uint64, unknowns)}
	c.drawProbe()
	return c
}

func (c *Conditions) drawProbe() {
	for j, row := range c.rows {
		if c.probe[j] = 0; row == nil {
			c.probe[j] = c.random.Uint64N(c.P)
		}
	}
	free := slices.Clone(c.probe)
	for j, row := range c.rows {
		if row != nil {
			c.probe[j] = c.Neg(c.InnerProduct(row, free))
		}
	}
}

// Require takes in an equation, and reports whether it is new.
func (c *Conditions) Require(equation []uint64) bool {
	if c.InnerProduct(equation, c.probe) == 0 {
		return false
	}
	reduced := slices.Clone(equation)
	for j, row := range c.rows {
		if row != nil && reduced[j] != 0 {
			c.AddMultiple(reduced, row, c.Neg(reduced[j]))
		}
	}
	pivot := slices.IndexFunc(reduced, func(x uint64) bool { return x != 0 })
	monic := make([]uint64, len(reduced))
	c.AddMultiple(monic, reduced, c.Inv(reduced[pivot]))
	for _, row := range c.rows {
		if row != nil && row[pivot] != 0 {
			c.AddMultiple(row, monic, c.Neg(row[pivot]))
		}
	}
	c.rows[pivot], c.rank = monic, c.rank+1
	c.drawProbe()
	return true
}

// Free returns the dimension of the solutions.
func (c *Conditions) Free() int { return len(c.rows) - c.rank }

// maxPrimes bounds the size of a kernel's entries, at about 9,000 bits.
const maxPrimes = 300

// Kernel returns a basis of the integer solutions of equations that impose gives modulo any prime that draw
// returns. The vectors use early unknowns where they can. It returns nothing if there are fewer than atLeast.
func Kernel(unknowns, atLeast int, random *rand.Rand, draw func() zp.Field, impose func(*Conditions)) [][]*big.Int {
	var lift zp.Lift
	var basis [][]*big.Int
	for primes, nextTry := 1, 1; primes <= maxPrimes; primes++ {
		c := newConditions(draw(), unknowns, random)
		if impose(c); c.Free() < max(1, atLeast) {
			return nil
		}
		residues := c.solutions()
		if known := len(lift.Ints()); known > 0 && known != len(residues) {
			return nil
		}
		if basis = slices.DeleteFunc(basis, func(vector []*big.Int) bool { return !c.isSolvedBy(vector) }); len(basis) == c.Free() {
			return basis
		}
		if lift.Add(c.Field, residues); primes < nextTry {
			continue
		}
		basis, nextTry = nil, primes+1+primes/4
		for vector := range slices.Chunk(lift.Ints(), unknowns) {
			whole := zp.Proportional(vector, lift.Modulus())
			if whole == nil {
				break
			}
			basis = append(basis, whole)
		}
	}
	return nil
}

// solutions returns, one after another, the solution for each free unknown in which that is 1 and the others are 0.
func (c *Conditions) solutions() (residues []uint64) {
	for free, row := range c.rows {
		if row != nil {
			continue
		}
		for j, row := range c.rows {
			switch {
			case row != nil:
				residues = append(residues, c.Neg(row[free]))
			case j == free:
				residues = append(residues, 1)
			default:
				residues = append(residues, 0)
			}
		}
	}
	return residues
}

func (c *Conditions) isSolvedBy(vector []*big.Int) bool {
	residues := make([]uint64, len(vector))
	for i, x := range vector {
		residues[i] = c.FromInt(x)
	}
	return !slices.ContainsFunc(c.rows, func(row []uint64) bool { return row != nil && c.InnerProduct(row, residues) != 0 })
}

// PointOnCircles returns a random point at which each of the cosines and the variable after it have squares
// that add up to 1.
func PointOnCircles(f zp.Field, vars int, cosines []int, random *rand.Rand) []uint64 {
	point := make([]uint64, vars)
	for v := range point {
		point[v] = random.Uint64N(f.P)
	}
	for _, v := range cosines {
		t := point[v]
		scale := f.Inv(f.Add(1, f.Mul(t, t)))
		point[v], point[v+1] = f.Mul(f.Sub(1, f.Mul(t, t)), scale), f.Mul(f.Add(t, t), scale)
	}
	return point
}
