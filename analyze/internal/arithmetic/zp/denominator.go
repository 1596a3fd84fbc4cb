package zp

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
)

// blends is the number of random combinations of a vector's entries that a Denominator follows.
const blends = 5

// A Denominator guesses the common denominator of a long vector of rationals from its residues. With numerators and
// a denominator of h bits, it needs a modulus of about h + h/blends bits, where one fraction alone needs 2h.
//
// It keeps a reduced basis of the lattice of all (d, n1, n2, ...) in which each n is congruent to d times a
// blend. Most of its vectors grow with each prime, and the true one does not. The zero value has seen no prime.
type Denominator struct {
	basis   [blends + 1][blends + 1]big.Int
	started bool
	settled bool // the first vector agreed with the last prime
	lost    bool
}

// Add takes in the residues modulo one more prime.
func (d *Denominator) Add(f Field, residues []uint64) {
	if !d.started {
		for i := range d.basis {
			d.basis[i][i].SetInt64(1)
		}
	}
	d.started, d.settled = true, true
	random, weights := rand.New(rand.NewPCG(0, 0)), make([]uint64, len(residues))
	for k := 1; k <= blends && !d.lost; k++ {
		for i := range weights {
			weights[i] = random.Uint64() & 7
		}
		d.impose(f, k, f.InnerProduct(weights, residues))
	}
}

// impose keeps the vectors whose entry k is congruent to d times the blend.
func (d *Denominator) impose(f Field, k int, blend uint64) {
	var misses [blends + 1]uint64
	for i := range misses {
		misses[i] = f.Sub(f.FromInt(&d.basis[i][k]), f.Mul(f.FromInt(&d.basis[i][0]), blend))
	}
	pivot := slices.IndexFunc(misses[:], func(miss uint64) bool { return miss != 0 })
	if pivot != 0 && d.basis[0][0].Sign() != 0 || pivot < 0 {
		return // the guess holds, and the others need not outgrow it any further
	}
	// The first that misses is taken p times, and each later one loses a multiple of it.
	inverse, factor, product := f.Inv(misses[pivot]), new(big.Int), new(big.Int)
	for i := blends; i >= pivot; i-- {
		if factor.SetUint64(f.P - 1); i > pivot {
			factor.SetUint64(f.Neg(f.Mul(misses[i], inverse)))
		}
		for j := range d.basis[i] {
			d.basis[i][j].Add(&d.basis[i][j], product.Mul(factor, &d.basis[pivot][j]))
		}
	}
	d.settled, d.lost = false, !d.reduce()
}

// Guess returns the denominator, perhaps but for a small factor, if it has one. It is only likely to be right.
func (d *Denominator) Guess() (*big.Int, bool) {
	return new(big.Int).Abs(&d.basis[0][0]), d.settled && !d.lost && d.basis[0][0].Sign() != 0
}

type (
	roughVector [blends + 1]float64
	roughMatrix [blends + 1]roughVector
)

// reduce shortens the basis as Lehmer does a gcd: it finds steps from the leading bits, and applies many at once.
// It fails if the vectors' sizes are too far apart for that, as when the blends are dependent.
func (d *Denominator) reduce() bool {
	const rounds = 64
	var x, product big.Int
	for range rounds {
		length := 0
		for i := range d.basis {
			for j := range d.basis[i] {
				length = max(length, d.basis[i][j].BitLen())
			}
		}
		var rough roughMatrix
		for i := range rough {
			for j := range rough[i] {
				rough[i][j], _ = x.Rsh(&d.basis[i][j], uint(max(0, length-128))).Float64()
			}
		}
		steps, done := rough.shorten()
		for j := range d.basis {
			var column [blends + 1]big.Int
			for i := range steps {
				for k, step := range steps[i] {
					column[i].Add(&column[i], product.Mul(x.SetInt64(int64(step)), &d.basis[k][j]))
				}
			}
			for i := range column {
				d.basis[i][j].Set(&column[i])
			}
		}
		if done {
			return true
		}
	}
	return false
}

// shorten is the algorithm of Lenstra, Lenstra and Lovász. It returns the unimodular matrix of its steps,
// and stops early, before those have used up the rows' precision.
func (rows *roughMatrix) shorten() (steps roughMatrix, done bool) {
	const largestStep, mostSwaps = 1 << 52, 1000 // so that the steps stay exact
	const blur = 0x1p-88                         // the square of a relative size that is well above a rounding error
	var noise roughVector
	for i := range steps {
		steps[i][i], noise[i] = 1, blur*rows[i].dot(&rows[i])
	}
	var normals roughMatrix // the parts of the rows that are orthogonal to the earlier ones
	var norms roughVector
	limit := 0x1.fp62 // the first step is exact at any size that fits an int64
	for k, swaps := 0, 0; k < len(rows); {
		for j := k - 1; j >= 0; j-- {
			if q := math.RoundToEven(rows[k].dot(&normals[j]) / norms[j]); q != 0 && !(q*q*norms[j] < blur*rows[k].dot(&rows[k])) {
				next := steps[k]
				if next.subtract(q, &steps[j]); !(next.dot(&next) < limit*limit) {
					return steps, false
				}
				steps[k], limit = next, largestStep
				for i := range next {
					next[i] *= next[i]
				}
				if rows[k].subtract(q, &rows[j]); rows[k].dot(&rows[k]) < next.dot(&noise) {
					return steps, false
				}
			}
		}
		normals[k] = rows[k]
		along := 0.0
		for j := range k {
			along = normals[k].dot(&normals[j]) / norms[j]
			normals[k].subtract(along, &normals[j])
		}
		if norms[k] = normals[k].dot(&normals[k]); k == 0 || norms[k] >= (0.75-along*along)*norms[k-1] {
			k++
			continue
		}
		slices.Reverse(rows[k-1 : k+1])
		slices.Reverse(steps[k-1 : k+1])
		if k, swaps = k-1, swaps+1; swaps > mostSwaps {
			return steps, false
		}
	}
	return steps, true
}

func (v *roughVector) dot(w *roughVector) (sum float64) {
	for i := range v {
		sum += v[i] * w[i]
	}
	return sum
}

func (v *roughVector) subtract(times float64, w *roughVector) {
	for i := range v {
		v[i] -= times * w[i]
	}
}
