package plan

import (
	"fmt"
	"slices"
)

// Monomials number the monomials of a plan's values so that a loop can compute them: first 1, then the
// parameters, then one for each product.
type Monomials struct {
	Products []Product
	index    map[string]int
}

// A Product is an earlier monomial times the monomial of one parameter.
type Product struct{ Earlier, Param int }

// Monomials lists all that the plan's values need.
func (p *Plan) Monomials() *Monomials {
	m := &Monomials{index: map[string]int{}}
	exp := make([]int, len(p.Box))
	m.index[fmt.Sprint(exp)] = 0
	for i := range exp {
		exp[i] = 1
		m.index[fmt.Sprint(exp)] = i + 1
		exp[i] = 0
	}
	for _, v := range p.Values {
		for _, t := range slices.Backward(v.Poly.Terms()) {
			m.Index(t.Exp)
		}
	}
	return m
}

// Index returns the number of a monomial, adding it if it is new.
func (m *Monomials) Index(exp []int) int {
	key := fmt.Sprint(exp)
	if index, known := m.index[key]; known {
		return index
	}
	// Divide by a parameter that leaves a known monomial, or else by the last one.
	param, lower := 0, slices.Clone(exp)
	for i, e := range exp {
		if e == 0 {
			continue
		}
		param = i
		lower[i]--
		_, known := m.index[fmt.Sprint(lower)]
		if lower[i]++; known {
			break
		}
	}
	lower[param]--
	product := Product{m.Index(lower), param + 1}
	m.index[key], m.Products = len(m.index), append(m.Products, product)
	return m.index[key]
}
