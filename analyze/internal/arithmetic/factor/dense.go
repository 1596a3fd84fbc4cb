package factor

import (
	"math/big"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/zp"
)

// A dense polynomial in one variable over the integers has its constant first. Its last entry may be
// zero only where that is said, and in intermediate results modulo a power of a prime.
type dense []*big.Int

func newDense(length int) dense {
	a, coefs := make(dense, length), make([]big.Int, length)
	for k := range a {
		a[k] = &coefs[k]
	}
	return a
}

func denseFrom(residues zp.Poly) dense {
	a := newDense(len(residues))
	for k, c := range residues {
		a[k].SetUint64(c)
	}
	return a
}

func (a dense) lead() *big.Int { return a[len(a)-1] }

// each returns the polynomial whose coefficients are op of those of a and c.
func (a dense) each(op func(z, x, y *big.Int) *big.Int, c *big.Int) dense {
	result := newDense(len(a))
	for k := range a {
		op(result[k], a[k], c)
	}
	return result
}

func (a dense) mod(m *big.Int) dense { return a.each((*big.Int).Mod, m) }

func (a dense) primitive() dense {
	content := new(big.Int)
	for _, c := range a {
		content.GCD(nil, nil, content, c)
	}
	return a.each((*big.Int).Quo, content)
}

// inSquare returns the h for which a is h(x²), or nil if there is none or a is constant.
func (a dense) inSquare() (h dense) {
	for k, c := range a {
		if k%2 == 0 {
			h = append(h, c)
		} else if c.Sign() != 0 {
			return nil
		}
	}
	if len(h) < 2 {
		return nil
	}
	return h
}

// plus returns a + c·b.
func (a dense) plus(c *big.Int, b dense) dense {
	sum := newDense(max(len(a), len(b)))
	for k := range b {
		sum[k].Mul(c, b[k])
	}
	for k := range a {
		sum[k].Add(sum[k], a[k])
	}
	return sum
}

// isSquareFreeModulo reports whether the image of a has its degree and no repeated factor.
func (a dense) isSquareFreeModulo(f zp.Field) bool {
	image := f.PolyFromInts(a)
	return len(image) == len(a) && f.GCD(image, f.Derivative(image)).Degree() == 0
}

func (j *job) product(a, b dense) dense {
	result, term := newDense(max(0, len(a)+len(b)-1)), new(big.Int)
	for i := 0; i < len(a) && !j.stopped(); i++ {
		for k, c := range b {
			result[i+k].Add(result[i+k], term.Mul(a[i], c))
		}
	}
	return result
}

// remainder returns a modulo the monic b and the number m.
func (j *job) remainder(a, b dense, m *big.Int) dense {
	a, term := a.mod(m), new(big.Int)
	for ; len(a) >= len(b); a = a[:len(a)-1] {
		if lead := a.lead().Mod(a.lead(), m); !j.stopped() {
			for k, c := range a[len(a)-len(b) : len(a)-1] {
				c.Sub(c, term.Mul(lead, b[k]))
			}
		}
	}
	return a.mod(m)
}

// exactQuotient returns a / b if b divides a and no coefficient of the result has more than maxBits.
func exactQuotient(a, b dense, maxBits int) (dense, bool) {
	a = a.plus(one, nil)
	result, term := newDense(len(a)-len(b)+1), new(big.Int)
	for i := len(result) - 1; i >= 0; i-- {
		if result[i].QuoRem(a[i+len(b)-1], b.lead(), term); term.Sign() != 0 || result[i].BitLen() > maxBits {
			return nil, false
		}
		for k, c := range b {
			a[i+k].Sub(a[i+k], term.Mul(result[i], c))
		}
	}
	for _, c := range a {
		if c.Sign() != 0 {
			return nil, false
		}
	}
	return result, true
}
