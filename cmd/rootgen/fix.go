package main

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/rootgen/rootgen/analyze"
	"github.com/rootgen/rootgen/analyze/poly"
)

// fixed returns a model with the values of --fix as constants.
func (r *modelReader) fixed(m *analyze.Model) (*analyze.Model, error) {
	if i := slices.IndexFunc(r.fix, func(arg string) bool { return !strings.Contains(arg, "=") }); i >= 0 {
		return nil, usagef("%q is not name=value; write --fix a=0.5", r.fix[i])
	}
	texts, err := byParam(m, r.fix)
	problems, values := []error{err}, map[int]*big.Rat{}
	for i, p := range m.UserParams() {
		if text, given := texts[i]; given {
			if values[i], err = finiteValue(p, text); err != nil {
				problems = append(problems, fmt.Errorf("--fix %s: %.40q %w", p.Name, text, err))
			}
		}
	}
	if err := errors.Join(problems...); err != nil {
		return nil, err
	}
	m = m.Fix(values)
	if slices.ContainsFunc(m.Assumptions, func(c poly.Constraint) bool { return c.Poly.IsConst() }) {
		m.Doubts = append(m.Doubts, m.File+": warning: an assume is false at the values of --fix, so every point is outside the domain")
	}
	return m, nil
}
