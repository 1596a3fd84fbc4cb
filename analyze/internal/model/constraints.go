package model

import "github.com/rootgen/rootgen/analyze/poly"

// A constraintSet keeps constraints in the order of the text, with those on one polynomial merged.
type constraintSet struct {
	list  []poly.Constraint
	index map[string][]int
}

func normal(c poly.Constraint) poly.Constraint {
	if c.Poly.Lead().Sign() < 0 {
		c.Signs = c.Signs.Flip()
	}
	return poly.Constraint{Poly: c.Poly.Normal(), Signs: c.Signs}
}

func (s *constraintSet) add(c poly.Constraint) {
	if c.Poly.IsConst() {
		if c.Signs.Has(c.Poly.Lead().Sign()) {
			return
		}
		c = poly.Constraint{Poly: poly.Int(c.Poly.Vars(), 1), Signs: poly.Negative} // the one way to write "false"
	}
	c = normal(c)
	key := c.Poly.String()
	for _, i := range s.index[key] {
		// A merged constraint is still an inequality: p >= 0 and p <= 0 do not make an equation.
		if both := s.list[i].Signs & c.Signs; both&nonZero != 0 || s.list[i].Signs == c.Signs {
			s.list[i].Signs = both
			return
		}
	}
	if s.index == nil {
		s.index = map[string][]int{}
	}
	s.index[key], s.list = append(s.index[key], len(s.list)), append(s.list, c)
}

// signs returns the signs that the set's constraints on p itself allow.
func (s *constraintSet) signs(p poly.Poly) poly.Signs {
	signs := anySign
	for _, i := range s.index[p.Normal().String()] {
		signs &= s.list[i].Signs
	}
	if p.Lead().Sign() < 0 {
		return signs.Flip()
	}
	return signs
}

func (s *constraintSet) renamed(vars int, to []int) []poly.Constraint {
	var list []poly.Constraint
	for _, c := range s.list {
		list = append(list, normal(poly.Constraint{Poly: c.Poly.Rename(vars, to), Signs: c.Signs}))
	}
	return list
}
