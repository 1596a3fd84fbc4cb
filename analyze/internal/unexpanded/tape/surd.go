package tape

import (
	"math/big"
	"math/rand/v2"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/zp"
)

// SplittingPrime returns a random prime field in which each of the numbers is a square, and a root of each.
func SplittingPrime(squares []*big.Int, random *rand.Rand) (zp.Field, []uint64) {
	for {
		f := zp.RandomPrime(random)
		var roots []uint64
		for _, n := range squares {
			if root := new(big.Int).ModSqrt(new(big.Int).SetUint64(f.FromInt(n)), new(big.Int).SetUint64(f.P)); root != nil {
				roots = append(roots, root.Uint64())
			}
		}
		if len(roots) == len(squares) {
			return f, roots
		}
	}
}

// Surds returns the square roots of the numbers that New was given. They generate a field, so an identity
// that holds for one choice of their signs holds for all.
func (t *Tape) Surds() []Value { return t.surds }

// addSurd records a root of square, given its residues.
func (t *Tape) addSurd(square *big.Int, residues fingerprint) {
	n := Node{Kind: Surd, Fixed: true, Surds: 1 << len(t.surds), Param: len(t.surds), Terms: []Term{{t.Rat(new(big.Rat).SetInt(square)), One}}}
	for l, r := range residues {
		n.images[l] = []uint64{r}
	}
	t.surds = append(t.surds, t.add(n))
}
