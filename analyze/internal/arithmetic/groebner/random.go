package groebner

import (
	"crypto/sha256"
	"math/rand/v2"

	"github.com/rootgen/rootgen/analyze/poly"
)

// Random returns a generator seeded by a hash of polys. Its choices are the same on every run, and
// nobody can write polynomials for which they are special.
func Random(polys []poly.Poly) *rand.Rand {
	hash := sha256.New()
	for _, p := range polys {
		text, _ := p.MarshalJSON() // it has no way to fail
		hash.Write(text)
	}
	return rand.New(rand.NewChaCha8([32]byte(hash.Sum(nil))))
}
