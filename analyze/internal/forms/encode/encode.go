// Package encode writes a model and its analysis as the text that package runtime decodes.
package encode

import (
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/rootgen/rootgen/analyze/internal/forms/poles"
	"github.com/rootgen/rootgen/analyze/internal/hermite"
	"github.com/rootgen/rootgen/analyze/internal/model"
	"github.com/rootgen/rootgen/analyze/poly"
)

// Problem returns the text for a model and, if it is not nil, its analysis.
func Problem(m *model.Model, analysis *hermite.Analysis) string {
	e := &encoder{unknowns: len(m.Unknowns), params: len(m.Params)}
	constraints := m.Constraints
	var polePolys []poly.Poly
	if count, ok := poles.Detect(m); ok {
		constraints = append(slices.Clone(count.Divisors), count.Region)
		polePolys = []poly.Poly{count.Poly, count.Excluded}
	}
	body := list(m.Assumptions, e.condition) + list(m.Conditions, e.condition) +
		e.system(m.Equations, constraints) + e.system(rootSystem(m)) +
		list(polePolys, e.family) + e.analysis(analysis)
	return number(e.params) + number(e.unknowns) + e.monomials.String() + e.coefficients.String() + body
}

// rootSystem returns the model's RootConditions, with the unknowns that they do not use set to zero.
func rootSystem(m *model.Model) (equations []poly.Poly, constraints []poly.Constraint) {
	for _, c := range m.RootConditions {
		if c.Signs == poly.Zero {
			equations = append(equations, c.Poly)
		} else {
			constraints = append(constraints, c)
		}
	}
	for v := 0; len(m.RootConditions) > 0 && v < len(m.Unknowns); v++ {
		if !slices.ContainsFunc(m.RootConditions, func(c poly.Constraint) bool { return c.Poly.Degree(v) > 0 }) {
			equations = append(equations, poly.Var(len(m.Unknowns)+len(m.Params), v))
		}
	}
	return equations, constraints
}

type encoder struct {
	unknowns, params        int
	monomials, coefficients pool
}

func (e *encoder) system(equations []poly.Poly, constraints []poly.Constraint) string {
	return list(equations, e.family) + list(constraints, func(c poly.Constraint) string { return e.family(c.Poly) + number(int(c.Signs)) })
}

func (e *encoder) analysis(a *hermite.Analysis) string {
	if a == nil {
		return number(0)
	}
	algebra := a.Algebra
	if algebra == nil {
		algebra = &hermite.Algebra{}
	}
	nonZero := func(p poly.Poly) string {
		return e.condition(poly.Constraint{Poly: p, Signs: poly.Negative | poly.Positive})
	}
	return number(1) + list(a.Guard, nonZero) + number(a.Offset) + number(a.Divisor) +
		list(a.Forms, func(f hermite.Form) string { return number(f.Weight) + e.matrix(f.Entries) }) +
		e.matrix(algebra.Trace) +
		list(algebra.Tests, func(t hermite.Test) string { return e.matrix(t.Times) + number(int(t.Signs)) })
}

func (e *encoder) matrix(m hermite.Matrix) string {
	return list(m, func(row []poly.Poly) string {
		return list(row, func(p poly.Poly) string { return e.coefficient(p.Terms()) })
	})
}

func (e *encoder) condition(c poly.Constraint) string {
	return e.coefficient(c.Poly.Terms()) + number(int(c.Signs))
}

// coefficient names the polynomial in the parameters that terms make without their unknowns.
func (e *encoder) coefficient(terms []poly.Term) string {
	return e.coefficients.name(list(terms, func(t poly.Term) string {
		return e.monomials.name(list(t.Exp[len(t.Exp)-e.params:], number)) + integer(t.Coef)
	}))
}

// family groups the terms of p by their monomial in the unknowns, which their order keeps together.
func (e *encoder) family(p poly.Poly) string {
	var groups [][]poly.Term
	for i, t := range p.Terms() {
		if i == 0 || !slices.Equal(t.Exp[:e.unknowns], p.Terms()[i-1].Exp[:e.unknowns]) {
			groups = append(groups, nil)
		}
		groups[len(groups)-1] = append(groups[len(groups)-1], t)
	}
	return list(groups, func(terms []poly.Term) string {
		return list(terms[0].Exp[:e.unknowns], number) + e.coefficient(terms)
	})
}

// A pool is a list of distinct encoded items.
type pool struct {
	places map[string]int
	text   strings.Builder
}

// name returns the encoded place of an item, which it adds if it is new.
func (p *pool) name(item string) string {
	place, ok := p.places[item]
	if !ok {
		if p.places == nil {
			p.places = map[string]int{}
		}
		place = len(p.places)
		p.places[item] = place
		p.text.WriteString(item)
	}
	return number(place)
}

func (p *pool) String() string { return number(len(p.places)) + p.text.String() }

func list[T any](items []T, encode func(T) string) string {
	var text strings.Builder
	text.WriteString(number(len(items)))
	for _, item := range items {
		text.WriteString(encode(item))
	}
	return text.String()
}

func number(n int) string { return strconv.FormatInt(int64(n), 36) + " " }

func integer(n *big.Int) string { return n.Text(36) + " " }
