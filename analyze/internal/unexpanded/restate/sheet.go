package restate

import (
	"cmp"
	"maps"
	"math/big"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/zp"
	"github.com/rootgen/rootgen/analyze/poly"
)

// A key is a monomial that has at most one of the cosine and the sine of each angle. Its low half has two
// bits an angle, and its high half numbers the rest of the monomial.
type key uint64

const (
	cosine key = 1
	sine   key = 2
)

func (k key) of(angle int) key { return k >> (2 * angle) & 3 }

func (k key) with(angle int, factor key) key { return k&^(3<<(2*angle)) | factor<<(2*angle) }

// angles returns the set of the angles that occur.
func (k key) angles() (set uint) {
	for rest := uint32(k); rest != 0; rest &= rest - 1 {
		set |= 1 << (bits.TrailingZeros32(rest) / 2)
	}
	return set
}

// A row is an equation: its non-zero terms by rising key.
type row []entry

type entry struct {
	key  key
	coef *big.Int
}

// A summand is a multiple of a row.
type summand struct {
	row    row
	factor *big.Int
}

func sumOf(summands []summand) row {
	sums := map[key]*big.Int{}
	var product big.Int
	for _, s := range summands {
		if s.factor.Sign() == 0 {
			continue
		}
		for _, e := range s.row {
			if sums[e.key] == nil {
				sums[e.key] = new(big.Int)
			}
			sums[e.key].Add(sums[e.key], product.Mul(e.coef, s.factor))
		}
	}
	var r row
	content := new(big.Int)
	for _, k := range slices.Sorted(maps.Keys(sums)) {
		if c := sums[k]; c.Sign() != 0 {
			r = append(r, entry{k, c})
			content.GCD(nil, nil, content, c)
		}
	}
	for _, e := range r {
		e.coef.Quo(e.coef, content)
	}
	return r
}

func bySize(a, b row) int { return cmp.Compare(len(a), len(b)) }

// A sheet converts between polynomials and rows.
type sheet struct {
	vars    int
	cosines []int // each angle's first variable; those of held joints, which are parameters, come last
	moving  uint  // the set of the angles that are unknown
	surds   []Surd
	rests   [][]int
	numbers map[string]key
	random  *rand.Rand
}

func (s *sheet) prime() zp.Field { return zp.RandomPrime(s.random) }

// count returns how many angles of a set are unknown.
func (s *sheet) count(angles uint) int { return bits.OnesCount(angles & s.moving) }

// row returns p modulo cos² + sin² = 1, if it has degree at most one in each angle.
func (s *sheet) row(p poly.Poly) (row, bool) {
	for _, c := range s.cosines {
		if p.Degree(c+1) > 1 {
			coeffs, square := p.Coeffs(c+1), poly.Int(s.vars, 1).Sub(poly.Var(s.vars, c).Pow(2))
			for k := len(coeffs) - 1; k > 1; k-- {
				coeffs[k-2] = coeffs[k-2].Add(coeffs[k].Mul(square))
			}
			p = poly.FromCoeffs(s.vars, c+1, coeffs[:2])
		}
	}
	var r row
	for _, t := range p.Terms() {
		var k key
		rest := slices.Clone(t.Exp)
		for angle, c := range s.cosines {
			if rest[c]+rest[c+1] > 1 {
				return nil, false
			}
			k, rest[c], rest[c+1] = k.with(angle, key(rest[c]+2*rest[c+1])), 0, 0
		}
		r = append(r, entry{s.number(rest) | k, t.Coef})
	}
	return sumOf([]summand{{r, big.NewInt(1)}}), true
}

func (s *sheet) number(rest []int) key {
	name := make([]byte, 0, 2*len(rest))
	for _, e := range rest {
		name = append(name, byte(e), byte(e>>8))
	}
	number, ok := s.numbers[string(name)]
	if !ok {
		number = key(len(s.rests)) << 32
		s.numbers[string(name)], s.rests = number, append(s.rests, rest)
	}
	return number
}

func (s *sheet) poly(r row) poly.Poly {
	terms := make([]poly.Term, len(r))
	for i, e := range r {
		exp := slices.Clone(s.rests[e.key>>32])
		for angle, c := range s.cosines {
			exp[c], exp[c+1] = int(e.key.of(angle)&cosine), int(e.key.of(angle)>>1)
		}
		terms[i] = poly.Term{Coef: e.coef, Exp: exp}
	}
	return poly.New(s.vars, terms)
}

func (s *sheet) polys(rows []row) []poly.Poly {
	polys := make([]poly.Poly, len(rows))
	for i, r := range rows {
		polys[i] = s.poly(r)
	}
	return polys
}

// A candidate is a polynomial that may have degree two in one angle. Its excess is the part in cos² - sin²
// and cos × sin, with the keys of cos and sin.
type candidate struct{ kept, excess row }

// times multiplies a row's terms by the cosine or sine of an angle, and adds them to c.
func (c *candidate) times(e entry, angle int, factor key, negative bool) {
	coef := e.coef
	if negative {
		coef = new(big.Int).Neg(coef)
	}
	switch has := e.key.of(angle); {
	case has == 0:
		c.kept = append(c.kept, entry{e.key.with(angle, factor), coef})
	case has != factor:
		c.excess = append(c.excess, entry{e.key.with(angle, sine), coef})
	case has == cosine:
		c.excess = append(c.excess, entry{e.key, coef})
	default: // sin² = 1 - cos²
		c.kept = append(c.kept, entry{e.key.with(angle, 0), coef})
		c.excess = append(c.excess, entry{e.key.with(angle, cosine), new(big.Int).Neg(coef)})
	}
}

// columns lists, for each unwanted monomial, its coefficients by candidate.
func columns(candidates []candidate, unwanted func(key) bool) [][]entry {
	var found [][]entry
	index := map[key]int{}
	add := func(k key, i int, coef *big.Int) {
		at, ok := index[k]
		if !ok {
			at, index[k], found = len(found), len(found), append(found, nil)
		}
		found[at] = append(found[at], entry{key(i), coef})
	}
	for i, c := range candidates {
		for _, e := range c.excess {
			add(e.key|1<<63, i, e.coef)
		}
		for _, e := range c.kept {
			if unwanted(e.key) {
				add(e.key, i, e.coef)
			}
		}
	}
	return found
}

// impose adds the columns to c, and returns those that were new.
func impose(c *Conditions, columns [][]entry) (independent [][]entry) {
	equation := make([]uint64, len(c.rows))
	for _, column := range columns {
		if c.Free() == 0 {
			break
		}
		clear(equation)
		for _, e := range column {
			equation[e.key] = c.Add(equation[e.key], c.FromInt(e.coef))
		}
		if c.Require(equation) {
			independent = append(independent, column)
		}
	}
	return independent
}

// combinations returns the non-zero combinations of candidates that have no excess and no unwanted
// monomial, unless they are fewer than atLeast. Each is checked exactly.
func (s *sheet) combinations(candidates []candidate, atLeast int, unwanted func(key) bool) (rows []row) {
	needed := columns(candidates, unwanted)
	for _, factors := range Kernel(len(candidates), atLeast, s.random, s.prime, func(c *Conditions) { needed = impose(c, needed) }) {
		var kept, excess []summand
		for i, c := range candidates {
			kept, excess = append(kept, summand{c.kept, factors[i]}), append(excess, summand{c.excess, factors[i]})
		}
		if r := sumOf(kept); len(r) > 0 && len(sumOf(excess)) == 0 {
			rows = append(rows, r)
		}
	}
	slices.SortStableFunc(rows, bySize)
	return rows
}
