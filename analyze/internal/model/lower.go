package model

import (
	"fmt"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/models/syntax"
	"github.com/rootgen/rootgen/analyze/poly"
)

// A lowering turns a syntax tree into polynomials.
//
// Its ring has a slot for each real unknown, then for each root that there may be, then for each
// parameter, and two for the half of each angle parameter. The slots after those are in no finished
// polynomial: each unknown angle itself, π, the imaginary unit, and each complex unknown as a whole.
// A complex unknown is split into its parts only by re, im, abs, conj and relations. That keeps
// conjugates of divisors out of equations.
type lowering struct {
	ring
	layout
	source *syntax.Source
	file   *syntax.File
	lines  []string // of the source, once they are needed

	slots      map[*syntax.Decl]int
	names      []string  // of the slots
	unknowns   []Unknown // the declared ones
	params     []*syntax.Decl
	firstParam int
	angles     map[int]angleSlots // by the slot of the angle itself
	pi, unit   int                // -1 if the model does not need them
	complexes  []complexSlots
	outgrown   bool // the layout proved too small

	lets         map[*syntax.Decl]*letValue // the arguments of the calls under way too
	calls        []*syntax.Application
	roots        []root
	divisors     []poly.Poly
	divisorIndex map[string]int

	// The state of the current statement.
	needs  needs
	depth  int
	failed bool

	// The model so far, in the ring's variables.
	equations                            []poly.Poly
	constraints, conditions, assumptions constraintSet
	rootConditions                       constraintSet
	usedRoots                            []int
	looseLimits                          []limit
	warnings                             []string
}

// A layout is what the ring needs beyond the declarations. Only lowering the model shows it.
type layout struct {
	rootSlots   int
	angleParams map[*syntax.Decl]bool
}

// complexSlots are the variables of a complex unknown; its imaginary part follows re.
type complexSlots struct{ whole, re int }

// lower tries layouts until one fits. All tries share the limit on work.
func lower(source *syntax.Source, file *syntax.File) (*Model, error) {
	room, work := layout{min(file.RootCalls, maxRoots), map[*syntax.Decl]bool{}}, 0
	for {
		trial := *source
		l := newLowering(&trial, file, room)
		if trial.Full() || !l.declare() {
			return nil, trial.Err()
		}
		l.work = work
		params := l.statements()
		if l.outgrown && l.work < maxWork {
			room, work = l.layout, l.work
			continue
		}
		if l.work >= maxWork && trial.Err() == nil {
			trial.Errorf(syntax.Pos{Line: 1, Column: 1}, tooMuchWork, maxWork)
		}
		if err := trial.Err(); err != nil {
			return nil, err
		}
		return l.model(params), nil
	}
}

func newLowering(source *syntax.Source, file *syntax.File, room layout) *lowering {
	return &lowering{
		source: source, file: file, layout: room, slots: map[*syntax.Decl]int{}, angles: map[int]angleSlots{},
		lets: map[*syntax.Decl]*letValue{}, divisorIndex: map[string]int{},
	}
}

func (l *lowering) statements() []Param {
	l.assume(l.file.Assumptions)
	for _, chain := range l.file.Relations {
		l.relation(chain)
	}
	l.pairLooseLimits()
	return l.ranges(l.file.Typicals)
}

func (l *lowering) fail(at syntax.Pos, format string, args ...any) {
	if !l.failed {
		message := fmt.Sprintf(format, args...)
		if len(l.calls) > 0 {
			message += fmt.Sprintf(" (in the call at line %d, column %d)", l.calls[0].Line, l.calls[0].Column)
		}
		l.source.Errorf(at, "%s", message)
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
func (l *lowering) declare() bool {
	file := l.file
	roles := map[syntax.Kind][]Role{syntax.Var: {Real}, syntax.Angle: {Cosine, Sine}, syntax.Complex: {RealPart, ImaginaryPart}}
	for _, decl := range file.Decls {
		l.slots[decl] = len(l.unknowns)
		for _, role := range roles[decl.Kind] {
			l.unknowns = append(l.unknowns, Unknown{Name: decl.Name, Role: role, Line: decl.Line, Column: decl.Column})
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
	l.addSlots()
	vars := l.vars
	for slot, u := range l.unknowns {
		if u.Role == Cosine {
			cos, sin := poly.Var(vars, slot), poly.Var(vars, slot+1)
			l.equations = append(l.equations, cos.Pow(2).Add(sin.Pow(2)).Sub(l.one))
		}
	}
	return true
}

// addSlots adds those after the declared unknowns', and makes the ring.
func (l *lowering) addSlots() {
	l.names = append((&Model{Unknowns: l.unknowns}).VariableNames(), make([]string, l.rootSlots)...)
	l.firstParam = len(l.names)
	add := func(needed bool, names ...string) int {
		if !needed {
			return -1
		}
		l.names = append(l.names, names...)
		return len(l.names) - len(names)
	}
	for _, decl := range l.params {
		l.slots[decl] = add(true, decl.Name)
	}
	for _, decl := range l.params {
		if l.angleParams[decl] {
			l.angles[l.slots[decl]] = angleSlots{decl, add(true, halfAngleNames(decl.Name)...)}
		}
	}
	for _, decl := range l.file.Decls {
		if decl.Kind == syntax.Angle {
			whole := add(true, decl.Name)
			l.angles[whole], l.slots[decl] = angleSlots{decl, l.slots[decl]}, whole
		}
	}
	l.pi, l.unit = add(l.file.HasPi, "pi"), add(l.file.HasImaginary, "1i")
	for _, decl := range l.file.Decls {
		if decl.Kind == syntax.Complex {
			whole := add(true, decl.Name)
			l.complexes, l.slots[decl] = append(l.complexes, complexSlots{whole, l.slots[decl]}), whole
		}
	}
	if l.ring = newRing(len(l.names)); l.unit >= 0 {
		l.squares = []square{{l.unit, -1}}
	}
}

// model renames the polynomials to the unknowns that are in use and the inner parameters.
func (l *lowering) model(params []Param) *Model {
	m := &Model{File: l.source.File, Text: l.source.Text, Unknowns: slices.Clone(l.unknowns), Warnings: l.warnings, Doubts: l.source.Doubts()}
	all, paramsOnly := make([]int, l.vars), make([]int, l.vars)
	for slot := range l.unknowns {
		all[slot] = slot
	}
	for _, index := range l.usedRoots {
		r := l.roots[index]
		all[r.slot], m.Unknowns = len(m.Unknowns), append(m.Unknowns, r.Unknown)
	}
	for i, slot := range l.innerParams(m, params) {
		all[slot], paramsOnly[slot] = len(m.Unknowns)+i, i
	}
	vars := len(m.Unknowns) + len(m.Params)
	seen := map[string]bool{}
	for _, p := range l.equations {
		if key := p.String(); !seen[key] {
			seen[key], m.Equations = true, append(m.Equations, p.Rename(vars, all).Normal())
		}
	}
	m.Constraints = l.constraints.renamed(vars, all)
	m.Conditions = l.conditions.renamed(len(m.Params), paramsOnly)
	m.Assumptions = l.assumptions.renamed(len(m.Params), paramsOnly)
	l.defineConditionRoots()
	m.RootConditions = l.rootConditions.renamed(vars, all)
	return m
}

// inParams reports whether the real polynomial p uses only parameters and roots of parameters.
func (l *lowering) inParams(p poly.Poly) bool {
	return !p.UsesFirst(len(l.unknowns)) && !slices.ContainsFunc(l.roots, func(r root) bool { return !r.ofParams && p.Degree(r.slot) > 0 })
}
