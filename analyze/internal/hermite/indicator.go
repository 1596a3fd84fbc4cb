package hermite

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/rootgen/rootgen/analyze/poly"
)

// A filter is a constraint as the forms see it.
type filter struct {
	label   string
	poly    poly.Poly   // has the constraint's sign at each solution where no polynomial of nonzero is zero
	signs   poly.Signs  // those that pass
	taken   poly.Signs  // those that poly may then take
	nonzero []poly.Poly // irreducible
}

// A product of filters' polynomials, with its weight in a sum of signatures.
type product struct {
	powers []int // of each filter
	weight *big.Rat
}

// A relation says that its filters never have these signs all at once; a 0 leaves a filter out.
type relation []int

// maxLinked limits how many filters are treated together, at a cost exponential in it.
const maxLinked = 6

// indicator returns a combination of products whose signs add up, at each real solution, to 1 if it
// passes all filters and to 0 if not. Signs that cannot occur together are free, which saves products:
// a < x < b, for numbers a < b, needs those of x - a and b - x alone.
func (s *system) indicator(filters []filter) ([]product, error) {
	relations := s.relations(filters)
	group := make([]int, len(filters))
	for i := range group {
		group[i] = i
	}
	members := func(of func(i int) bool) (list []int) {
		for i := range filters {
			if of(i) {
				list = append(list, i)
			}
		}
		return list
	}
	relations = slices.DeleteFunc(relations, func(r relation) bool {
		linked := members(func(i int) bool {
			return len(members(func(j int) bool { return r[j] != 0 && group[j] == group[i] })) > 0
		})
		if len(linked) > maxLinked {
			return true
		}
		for _, i := range linked {
			group[i] = linked[0]
		}
		return false
	})
	products := []product{{make([]int, len(filters)), big.NewRat(1, 1)}}
	for g := range filters {
		linked := members(func(i int) bool { return group[i] == g })
		var next []product
		for _, b := range groupIndicator(filters, linked, relations) {
			for _, a := range products {
				next = append(next, product{added(a.powers, b.powers), new(big.Rat).Mul(a.weight, b.weight)})
			}
		}
		if products = next; len(products) > MaxProducts {
			return nil, limit{&refusal{0, fmt.Sprintf("the inequalities need more than %d matrices, which is the limit: "+
				"each one doubles the number, so drop those that the others imply", MaxProducts)}, false}
		}
	}
	slices.SortStableFunc(products, func(a, b product) int { return total(a.powers) - total(b.powers) })
	return products, nil
}

// relations finds the combinations of filters in which the unknowns cancel and a known sign is left.
func (s *system) relations(filters []filter) []relation {
	var found []relation
	rows := span{size: len(filters), pivots: func(lead poly.Term) bool { return total(lead.Exp[:s.unknowns]) > 0 }}
	for i, f := range filters {
		if f.taken != poly.Negative|poly.Positive {
			continue
		}
		if coefs, rest, dependent := rows.add(i, f.poly); dependent {
			for _, side := range []int{1, -1} {
				if !s.domain.signs(rest, s.unknowns).Has(side) {
					r := make(relation, len(filters))
					for j, c := range coefs {
						r[j] = side * c.Sign()
					}
					found = append(found, r)
				}
			}
		}
	}
	return found
}

// groupIndicator writes the indicator of some filters in the cheapest products that tell their
// possible sign patterns apart. Functions of a pattern are held as polynomials, a term a pattern.
func groupIndicator(filters []filter, linked []int, relations []relation) []product {
	patterns, candidates := [][]int{make([]int, len(filters))}, [][]int{make([]int, len(filters))}
	for _, i := range linked {
		var signs, powers []int
		for sign := -1; sign <= 1; sign++ {
			if filters[i].taken.Has(sign) {
				signs, powers = append(signs, sign), append(powers, len(powers))
			}
		}
		patterns, candidates = extended(patterns, i, signs), extended(candidates, i, powers)
	}
	patterns = slices.DeleteFunc(patterns, func(pattern []int) bool {
		return slices.ContainsFunc(relations, func(r relation) bool {
			for i, sign := range r {
				if sign != 0 && pattern[i] != sign {
					return false
				}
			}
			return true
		})
	})
	degree := func(powers []int) (sum int) {
		for i, e := range powers {
			sum += e * filters[i].poly.TotalDegree()
		}
		return sum
	}
	slices.SortStableFunc(candidates, func(a, b []int) int { return degree(a) - degree(b) })
	function := func(value func(i, sign int) int) poly.Poly {
		terms := make([]poly.Term, len(patterns))
		for k, pattern := range patterns {
			product := 1
			for _, i := range linked {
				product *= value(i, pattern[i])
			}
			terms[k] = poly.Term{Coef: big.NewInt(int64(product)), Exp: []int{k}}
		}
		return poly.New(1, terms)
	}
	rows := span{size: len(candidates) + 1, pivots: func(poly.Term) bool { return true }}
	for k, powers := range candidates {
		rows.add(k, function(func(i, sign int) int { return [...]int{1, sign, sign * sign}[powers[i]] }))
	}
	coefs, _, _ := rows.add(len(candidates), function(func(i, sign int) int { return int(filters[i].signs >> (sign + 1) & 1) }))
	var products []product
	for k, powers := range candidates {
		if coefs[k].Sign() != 0 {
			products = append(products, product{powers, new(big.Rat).SetFrac(new(big.Int).Neg(coefs[k]), coefs[len(candidates)])})
		}
	}
	return products
}

// extended returns each list with each value at place i.
func extended(lists [][]int, i int, values []int) (longer [][]int) {
	for _, value := range values {
		for _, list := range lists {
			list = slices.Clone(list)
			list[i] = value
			longer = append(longer, list)
		}
	}
	return longer
}

// A span finds linear dependencies among numbered polynomials, up to a rest whose terms are no pivots.
type span struct {
	size   int
	pivots func(lead poly.Term) bool
	rows   []poly.Poly
	coefs  [][]*big.Int // each row as a combination of the polynomials
}

// add takes in polynomial i. If it depends on the earlier ones, it returns the combination and its rest.
func (s *span) add(i int, p poly.Poly) (coefs []*big.Int, rest poly.Poly, dependent bool) {
	coefs = make([]*big.Int, s.size)
	for k := range coefs {
		coefs[k] = new(big.Int)
	}
	coefs[i].SetInt64(1)
	for !p.IsZero() && s.pivots(p.Terms()[0]) {
		at := slices.IndexFunc(s.rows, func(row poly.Poly) bool { return slices.Equal(row.Terms()[0].Exp, p.Terms()[0].Exp) })
		if at < 0 {
			s.rows, s.coefs = append(s.rows, p), append(s.coefs, coefs)
			return nil, poly.Poly{}, false
		}
		ratio := new(big.Rat).SetFrac(p.Lead(), s.rows[at].Lead())
		p = p.Scale(ratio.Denom()).Sub(s.rows[at].Scale(ratio.Num()))
		for k, c := range coefs {
			c.Sub(c.Mul(c, ratio.Denom()), new(big.Int).Mul(s.coefs[at][k], ratio.Num()))
		}
	}
	return coefs, p, true
}
