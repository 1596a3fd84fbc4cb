package runtime

import (
	"math/big"
	"slices"
)

// maxBasisWords bounds the memory of a Gröbner basis, so that a hopeless system is refused.
const maxBasisWords = 1 << 25

// A buchberger is a Gröbner basis under construction.
type buchberger struct {
	polys  []polynomial
	active []int // those whose leading monomial no other's divides
	pairs  []criticalPair
	budget *workBudget
}

// A workBudget is what is left of an allowance of work, in units of about one product of words.
// A nil one has no limit.
type workBudget struct{ left int64 }

// spend counts some operations on numbers like x, and reports whether the allowance covers them.
func (b *workBudget) spend(operations int, x *big.Int) bool {
	if b == nil {
		return true
	}
	words := int64(min(1<<12, 1+x.BitLen()/64))
	b.left = max(-1, b.left-int64(operations)*(100+words*(20+words)))
	return b.left >= 0
}

func (b *workBudget) isSpent() bool { return b != nil && b.left < 0 }

// A criticalPair is two polynomials whose leading terms are still to be cancelled. An input that is
// waiting for its turn is a pair with no second.
type criticalPair struct {
	first, second int
	lcm           monomial
}

// groebnerBasis returns the reduced Gröbner basis of an ideal, each element primitive. It never leaves
// the integers and takes no chances: there is no prime and no random choice.
func groebnerBasis(generators []polynomial, budget *workBudget) ([]polynomial, error) {
	b := buchberger{budget: budget}
	for _, p := range generators {
		if len(p) > 0 {
			b.pairs = append(b.pairs, criticalPair{len(b.polys), -1, p[0].exp})
			b.polys = append(b.polys, p)
		}
	}
	for len(b.pairs) > 0 {
		least := 0
		for k, pair := range b.pairs {
			if pair.lcm.compare(b.pairs[least].lcm) < 0 {
				least = k
			}
		}
		pair := b.pairs[least]
		b.pairs = slices.Delete(b.pairs, least, least+1)
		p := b.polys[pair.first]
		if pair.second >= 0 {
			p = polynomial{}.addMultiple(intTerm{bigOne(), pair.lcm.over(p[0].exp)}, p).cancel(0, b.polys[pair.second])
		}
		if p = b.reduce(p, 0); budget.isSpent() {
			return nil, errOverBudget
		} else if len(p) == 0 {
			continue
		}
		if p[0].exp.degree() == 0 {
			return []polynomial{p}, nil
		}
		if b.insert(p); b.words() > maxBasisWords {
			return nil, errLargeBasis
		}
	}
	if budget.isSpent() {
		return nil, errOverBudget
	}
	var basis []polynomial
	for _, i := range b.active {
		basis = append(basis, b.polys[i])
	}
	return basis, nil
}

// reduce cancels every term of p that it can, from term k on.
func (b *buchberger) reduce(p polynomial, k int) polynomial {
	steps := 0
	for k < len(p) {
		var reducer polynomial
		for _, i := range b.active {
			if q := b.polys[i]; q[0].exp.divides(p[k].exp) && (reducer == nil || q[0].exp.compare(reducer[0].exp) < 0) {
				reducer = q
			}
		}
		if reducer == nil {
			k++
			continue
		}
		if !b.budget.spend(len(p)+len(reducer), p[k].coef) {
			return p
		}
		p = p.cancel(k, reducer)
		if steps++; steps%16 == 0 {
			p = p.primitive()
		}
	}
	return p.primitive()
}

// insert adds a reduced polynomial, with those of its pairs that Gebauer and Möller's criteria leave.
func (b *buchberger) insert(p polynomial) {
	index, lead := len(b.polys), p[0].exp
	b.polys = append(b.polys, p)
	with := func(i int) monomial { return lead.lcm(b.polys[i][0].exp) }
	coprime := func(pair criticalPair) bool {
		return pair.lcm.degree() == lead.degree()+b.polys[pair.first][0].exp.degree()
	}
	b.pairs = slices.DeleteFunc(b.pairs, func(pair criticalPair) bool {
		return pair.second >= 0 && lead.divides(pair.lcm) &&
			!slices.Equal(with(pair.first), pair.lcm) && !slices.Equal(with(pair.second), pair.lcm)
	})
	var waiting, kept []criticalPair
	for _, i := range b.active {
		waiting = append(waiting, criticalPair{i, index, with(i)})
	}
	for k, pair := range waiting {
		covers := func(other criticalPair) bool { return other.lcm.divides(pair.lcm) }
		if coprime(pair) || !slices.ContainsFunc(waiting[k+1:], covers) && !slices.ContainsFunc(kept, covers) {
			kept = append(kept, pair)
		}
	}
	b.pairs = append(b.pairs, slices.DeleteFunc(kept, coprime)...)

	b.active = append(slices.DeleteFunc(b.active, func(i int) bool { return lead.divides(b.polys[i][0].exp) }), index)
	for _, i := range b.active { // a reduced basis has the shortest coefficients
		if slices.ContainsFunc(b.polys[i][1:], func(t intTerm) bool { return lead.divides(t.exp) }) {
			b.polys[i] = b.reduce(b.polys[i], 1)
		}
	}
}

func (b *buchberger) words() (total int) {
	for _, p := range b.polys {
		total += len(p) * (8 + len(p[0].exp) + len(p[0].coef.Bits()))
	}
	return total
}
