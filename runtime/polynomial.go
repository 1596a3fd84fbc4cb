package runtime

import (
	"math/big"
	"slices"
)

// A monomial lists exponents. It is never changed, and those that meet have one length.
type monomial []int

func (m monomial) degree() (total int) {
	for _, e := range m {
		total += e
	}
	return total
}

// compare is the graded reverse lexicographic order.
func (m monomial) compare(other monomial) int {
	order := m.degree() - other.degree()
	for v := len(m) - 1; v >= 0 && order == 0; v-- {
		order = other[v] - m[v]
	}
	return order
}

func (m monomial) divides(other monomial) bool {
	for v, e := range m {
		if e > other[v] {
			return false
		}
	}
	return true
}

func (m monomial) zip(other monomial, f func(a, b int) int) monomial {
	result := make(monomial, len(m))
	for v, e := range m {
		result[v] = f(e, other[v])
	}
	return result
}

func (m monomial) times(other monomial) monomial {
	return m.zip(other, func(a, b int) int { return a + b })
}

func (m monomial) over(other monomial) monomial {
	return m.zip(other, func(a, b int) int { return a - b })
}

func (m monomial) lcm(other monomial) monomial {
	return m.zip(other, func(a, b int) int { return max(a, b) })
}

// step returns m with by added to the exponent of variable v.
func (m monomial) step(v, by int) monomial {
	m = slices.Clone(m)
	m[v] += by
	return m
}

type intTerm struct {
	coef *big.Int
	exp  monomial
}

// A polynomial has non-zero terms in falling order. Results share memory with operands, so no term
// is ever changed.
type polynomial []intTerm

type constraint struct {
	poly  polynomial
	signs signSet
}

// addMultiple returns p + t × q.
func (p polynomial) addMultiple(t intTerm, q polynomial) polynomial {
	sum, coefs := make(polynomial, 0, len(p)+len(q)), make([]big.Int, len(q))
	for i, u := range q {
		u = intTerm{coefs[i].Mul(t.coef, u.coef), t.exp.times(u.exp)}
		for ; len(p) > 0 && p[0].exp.compare(u.exp) > 0; p = p[1:] {
			sum = append(sum, p[0])
		}
		if len(p) > 0 && slices.Equal(p[0].exp, u.exp) {
			u.coef.Add(u.coef, p[0].coef)
			p = p[1:]
		}
		if u.coef.Sign() != 0 {
			sum = append(sum, u)
		}
	}
	return append(sum, p...)
}

// addProduct returns p + a × b.
func (p polynomial) addProduct(a, b polynomial) polynomial {
	for _, t := range a {
		p = p.addMultiple(t, b)
	}
	return p
}

// cancel returns the least positive multiple of p, less a multiple of q, that lacks p's term k.
// The leading monomial of q must divide that term.
func (p polynomial) cancel(k int, q polynomial) polynomial {
	common := new(big.Int).GCD(nil, nil, p[k].coef, q[0].coef)
	if q[0].coef.Sign() < 0 {
		common.Neg(common)
	}
	multiple := new(big.Int).Quo(p[k].coef, common)
	if scale := common.Quo(q[0].coef, common); scale.BitLen() > 1 {
		p = p.withCoefs((*big.Int).Mul, scale)
	}
	return p.addMultiple(intTerm{multiple.Neg(multiple), p[k].exp.over(q[0].exp)}, q)
}

// quotient returns p / q, where q divides p over the integers.
func (p polynomial) quotient(q polynomial) (result polynomial) {
	for len(p) > 0 {
		t := intTerm{new(big.Int).Quo(p[0].coef, q[0].coef), p[0].exp.over(q[0].exp)}
		result = append(result, t)
		p = p.addMultiple(intTerm{new(big.Int).Neg(t.coef), t.exp}, q)
	}
	return result
}

// primitive divides by the positive common factor of the coefficients.
func (p polynomial) primitive() polynomial {
	content := new(big.Int)
	for _, t := range p {
		if content.GCD(nil, nil, content, t.coef).BitLen() == 1 {
			return p
		}
	}
	return p.withCoefs((*big.Int).Quo, content)
}

func (p polynomial) withCoefs(op func(z, x, y *big.Int) *big.Int, y *big.Int) polynomial {
	result, coefs := make(polynomial, len(p)), make([]big.Int, len(p))
	for i, t := range p {
		result[i] = intTerm{op(&coefs[i], t.coef, y), t.exp}
	}
	return result
}

// widened returns p in a ring of width variables, the new ones last.
func (p polynomial) widened(width int) polynomial {
	result := make(polynomial, len(p))
	for i, t := range p {
		result[i] = intTerm{t.coef, make(monomial, width)}
		copy(result[i].exp, t.exp)
	}
	return result
}

// inverted returns z p - 1, where z is the last of width variables.
func (p polynomial) inverted(width int) polynomial {
	one := make(monomial, width)
	return polynomial{{big.NewInt(-1), one}}.addMultiple(intTerm{bigOne(), one.step(width-1, 1)}, p.widened(width))
}
