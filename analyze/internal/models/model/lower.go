package model

import (
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/models/syntax"
	"github.com/rootgen/rootgen/analyze/poly"
)

// A lowering turns a syntax tree into polynomials.
//
// Its ring has a slot for each real unknown, then for each root that there may be, then for each
// parameter, and last for each complex unknown as a whole. The language has no imaginary unit, so
// every value is a fraction with real coefficients in those; a complex unknown is split into its
// parts only by re, im, abs and relations. That keeps conjugates of divisors out of equations.
type lowering struct {
	ring
	source *syntax.Source

	slots      map[*syntax.Decl]int
	unknowns   []Unknown // the declared ones
	params     []*syntax.Decl
	firstParam int
	complexes  []complexSlots

	lets         map[letUse]*letValue
	roots        []root
	divisors     []poly.Poly
	divisorIndex map[string]int

	// The state of the current statement.
	needs   needs
	inAngle bool
	depth   int
	failed  bool

	// The model so far, in the ring's variables.
	equations                            []poly.Poly
	constraints, conditions, assumptions constraintSet
	rootConditions                       constraintSet
	usedRoots                            []int
	warnings                             []string
}

// complexSlots are the variables of a complex unknown; its imaginary part follows re.
type complexSlots struct{ whole, re int }

func lower(source *syntax.Source, file *syntax.File) (*Model, error) {
	l := &lowering{source: source, slots: map[*syntax.Decl]int{}, lets: map[letUse]*letValue{}, divisorIndex: map[string]int{}}
	if source.Full() || !l.declare(file) {
		return nil, source.Err()
	}
	l.assume(file.Assumptions)
	for _, chain := range file.Relations {
		l.relation(chain)
	}
	params := l.ranges(file.Typicals)
	if l.work >= maxWork && source.Err() == nil {
		source.Errorf(syntax.Pos{Line: 1, Column: 1}, tooMuchWork, maxWork)
	}
	if err := source.Err(); err != nil {
		return nil, err
	}
	return l.model(params), nil
}

func (l *lowering) fail(at syntax.Pos, format string, args ...any) {
	if !l.failed {
		l.source.Errorf(at, format, args...)
	}
	l.failed = true
}

// withinLimits reports a limit that the ring has passed, and returns whether the statement is still sound.
func (l *lowering) withinLimits(at syntax.Pos) bool {
	if l.exceeded != "" {
		l.fail(at, "%s", l.exceeded)
	}
	return !l.failed
}

func (l *lowering) beginStatement() {
	l.needs, l.failed, l.exceeded = needs{}, l.source.Full() || l.work >= maxWork, "" // that limit is reported once
}

// declare lays out the ring, and reports whether the model is small enough for one.
func (l *lowering) declare(file *syntax.File) bool {
	roles := map[syntax.Kind][]Role{syntax.Var: {Real}, syntax.Angle: {Cosine, Sine}, syntax.Complex: {RealPart, ImaginaryPart}}
	for _, decl := range file.Decls {
		l.slots[decl] = len(l.unknowns)
		for _, role := range roles[decl.Kind] {
			l.unknowns = append(l.unknowns, Unknown{decl.Name, role, decl.Line, decl.Column})
		}
		if decl.Kind == syntax.Param {
			l.params = append(l.params, decl)
		}
		if len(l.unknowns) > maxUnknowns || len(l.params) > maxParams {
			l.source.Errorf(decl.Pos, "the model is past the limit of %d real unknowns and %d parameters; split it", maxUnknowns, maxParams)
			return false
		}
	}
	if len(l.unknowns) == 0 && l.source.Err() == nil {
		l.source.Errorf(syntax.Pos{Line: 1, Column: 1}, "the model has no unknown; declare one with vars, angles or complex")
	}
	l.firstParam = len(l.unknowns) + min(file.RootCalls, maxRoots)
	for i, decl := range l.params {
		l.slots[decl] = l.firstParam + i
	}
	vars := l.firstParam + len(l.params)
	for _, decl := range file.Decls {
		if decl.Kind == syntax.Complex {
			l.complexes = append(l.complexes, complexSlots{vars, l.slots[decl]})
			l.slots[decl] = vars
			vars++
		}
	}
	l.ring = newRing(vars)
	for slot, u := range l.unknowns {
		if u.Role == Cosine {
			cos, sin := poly.Var(vars, slot), poly.Var(vars, slot+1)
			l.equations = append(l.equations, cos.Pow(2).Add(sin.Pow(2)).Sub(l.one))
		}
	}
	return true
}

// model renames the polynomials to the unknowns that are in use and the parameters.
func (l *lowering) model(params []Param) *Model {
	m := &Model{File: l.source.File, Text: l.source.Text, Unknowns: slices.Clone(l.unknowns), Params: params, Warnings: l.warnings}
	all, paramsOnly := make([]int, l.vars), make([]int, l.vars)
	for slot := range l.unknowns {
		all[slot] = slot
	}
	for _, index := range l.usedRoots {
		r := l.roots[index]
		all[r.slot], m.Unknowns = len(m.Unknowns), append(m.Unknowns, r.Unknown)
	}
	for i := range params {
		all[l.firstParam+i], paramsOnly[l.firstParam+i] = len(m.Unknowns)+i, i
	}
	vars := len(m.Unknowns) + len(params)
	seen := map[string]bool{}
	for _, p := range l.equations {
		if key := p.String(); !seen[key] {
			seen[key], m.Equations = true, append(m.Equations, p.Rename(vars, all))
		}
	}
	m.Constraints = l.constraints.renamed(vars, all)
	m.Conditions = l.conditions.renamed(len(params), paramsOnly)
	m.Assumptions = l.assumptions.renamed(len(params), paramsOnly)
	l.defineConditionRoots()
	m.RootConditions = l.rootConditions.renamed(vars, all)
	return m
}

// usesBefore reports whether p uses a slot before end.
func usesBefore(p poly.Poly, end int) bool {
	return !p.IsZero() && slices.ContainsFunc(p.Terms()[0].Exp[:end], func(e int) bool { return e > 0 })
}

// inParams reports whether the real polynomial p uses only parameters and roots of parameters.
func (l *lowering) inParams(p poly.Poly) bool {
	return !usesBefore(p, len(l.unknowns)) && !slices.ContainsFunc(l.roots, func(r root) bool { return !r.ofParams && p.Degree(r.slot) > 0 })
}
