package runtime

import (
	"math/big"
	"slices"
)

// A rootCell is the open interval from index × 2^exponent to the next such number. Its polynomial is a positive
// multiple of the one whose roots are sought, with the interval moved to (0, 1).
type rootCell struct {
	index    *big.Int
	exponent int
	poly     []*big.Int
	changes  int // Descartes' bound on its roots, which is exact if it is 0 or 1
}

// A rootSearch isolates roots by halving cells, and by leaping towards clusters.
type rootSearch struct {
	poly  []*big.Int
	watch watcher
	roots []*realRoot
}

// isolateRoots returns the real roots, in rising order, of a square-free polynomial of positive degree,
// given lowest coefficient first.
func isolateRoots(poly []*big.Int, watch watcher) ([]*realRoot, error) {
	// By Fujiwara's bound, each root is less than twice the largest |c_i / c_n|^(1/(n-i)).
	n, exponent := len(poly)-1, 0
	for i, c := range poly[:n] {
		exponent = max(exponent, 2+(c.BitLen()-poly[n].BitLen())/(n-i))
	}
	scaled := newInts(n + 1)
	for i, c := range poly {
		scaled[i].Lsh(c, uint(i*exponent))
	}
	s, positive := &rootSearch{poly: poly, watch: watch}, rootCell{index: new(big.Int), exponent: exponent, poly: scaled}
	err := s.searchBoth(positive.part(big.NewInt(-1), 0), positive.part(new(big.Int), 0), 0)
	return s.roots, err
}

// part returns cell number k of the 2^depth that c divides into.
func (c rootCell) part(k *big.Int, depth int) rootCell {
	n, index := len(c.poly)-1, new(big.Int).Lsh(c.index, uint(depth))
	part := rootCell{index: index.Add(index, k), exponent: c.exponent - depth, poly: newInts(n + 1)}
	twos := int(c.poly[n].TrailingZeroBits())
	for i, x := range c.poly {
		if x.Sign() != 0 {
			twos = min(twos, int(x.TrailingZeroBits())+depth*(n-i))
		}
	}
	for i, x := range c.poly {
		part.poly[i].Rsh(part.poly[i].Lsh(x, uint(depth*(n-i))), uint(twos))
	}
	taylorShift(part.poly, k)

	test := newInts(n + 1) // its positive roots are 1/x - 1 for the roots x in (0, 1)
	for i, x := range part.poly {
		test[n-i].Set(x)
	}
	taylorShift(test, bigOne())
	last := 0
	for _, x := range test {
		if x.Sign()*last < 0 {
			part.changes++
		}
		if x.Sign() != 0 {
			last = x.Sign()
		}
	}
	return part
}

// taylorShift replaces p(x) by p(x + by).
func taylorShift(p []*big.Int, by *big.Int) {
	var product big.Int
	byOne := by.IsInt64() && by.Int64() == 1
	for i := 0; i < len(p)-1 && by.Sign() != 0; i++ {
		for j := len(p) - 2; j >= i; j-- {
			if byOne {
				p[j].Add(p[j], p[j+1])
			} else {
				p[j].Add(p[j], product.Mul(p[j+1], by))
			}
		}
	}
}

// searchBoth finds the roots in two neighbouring cells and between them.
func (s *rootSearch) searchBoth(left, right rootCell, leap int) error {
	if err := s.search(left, leap); err != nil {
		return err
	}
	if right.poly[0].Sign() == 0 {
		s.roots = append(s.roots, newRealRoot(s.poly, right.index, 0, right.exponent, 0))
	}
	return s.search(right, leap)
}

// search finds the roots in a cell. The longer its sign changes have stayed together, the further it tries to leap.
func (s *rootSearch) search(c rootCell, leap int) error {
	for c.changes > 0 {
		if err := s.watch.report("isolating the real roots", len(s.roots), len(s.poly)-1); err != nil {
			return err
		}
		atEnd := new(big.Int)
		for _, x := range c.poly {
			atEnd.Add(atEnd, x)
		}
		if c.changes == 1 && c.poly[0].Sign() != 0 && atEnd.Sign() != 0 {
			s.roots = append(s.roots, newRealRoot(s.poly, c.index, 1, c.exponent, c.poly[0].Sign()))
			return nil
		}
		if leap >= 4 {
			if part, ok := c.leap(leap); ok {
				c, leap = part, 2*leap
				continue
			}
			leap /= 2
		}
		switch left, right := c.part(new(big.Int), 1), c.part(bigOne(), 1); c.changes {
		case left.changes:
			c, leap = left, leap+1
		case right.changes:
			c, leap = right, leap+1
		default:
			return s.searchBoth(left, right, 0)
		}
	}
	return nil
}

// leap looks for a small part of c with all its sign changes: where Newton's step for a root of that
// multiplicity points, or at an end. The changes of disjoint parts and the roots between them add up to
// no more than those of c, so the rest of c then has no root.
func (c rootCell) leap(depth int) (rootCell, bool) {
	last := new(big.Int).Lsh(bigOne(), uint(depth))
	guesses := []*big.Int{new(big.Int), last.Sub(last, bigOne())}
	if c.poly[1].Sign() != 0 {
		k := new(big.Int).Mul(c.poly[0], big.NewInt(int64(-c.changes)))
		if k.Quo(k.Lsh(k, uint(depth)), c.poly[1]); k.Sign() > 0 && k.Cmp(last) < 0 {
			guesses = slices.Insert(guesses, 0, k)
		}
	}
	for _, k := range guesses {
		if part := c.part(k, depth); part.changes == c.changes {
			return part, true
		}
	}
	return c, false
}
