package derive

import (
	"maps"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/unexpanded/tape"
	"github.com/rootgen/rootgen/analyze/poly"
	"github.com/rootgen/rootgen/analyze/program"
)

type test struct {
	value tape.Value
	signs poly.Signs
}

// A plan is a finished derivation. Wherever no guard is zero, at real and at complex roots, its solutions
// are the branches of the tape's roots, and those that count pass the tests.
type plan struct {
	*tape.Tape
	guards      []tape.Value
	witnesses   []tape.Value // guards that only the branches that count need
	tests       []test
	pieces      []piece      // of the last root, if it is no square root
	corrections []correction // of the outputs, for where those are not accurate
	barren      bool         // no solution counts
}

// A compiler lists the nodes that a plan needs, each as late and as far outside the loops as it can be.
type compiler struct {
	plan
	splitter *tape.Splitter
	numbers  map[tape.Value]int // the nodes that are computed at this place
	program.Routine
}

// compile returns the routine that counts, and computes the outputs for each solution.
func (p plan) compile(outputs []tape.Value) program.Routine {
	c := &compiler{plan: p, splitter: tape.NewSplitter(p.Tape), numbers: map[tape.Value]int{tape.One: 0}}
	c.Values, c.guards = 1, c.simplest(p.guards)
	c.emitSurds(outputs)
	for level := 0; ; level++ {
		later := slices.DeleteFunc(slices.Clone(c.guards), func(g tape.Value) bool { return c.Node(g).Level <= level })
		for _, g := range c.guards {
			if c.Node(g).Level == level {
				c.emit(program.Step{Op: program.Guard, Args: c.operands(g)})
			}
		}
		if c.barren && len(later) == 0 {
			return c.Routine
		}
		c.emitTests(level, len(later) == 0)
		if level == c.Levels() {
			for _, w := range c.witnesses {
				c.emit(program.Step{Op: program.Guard, Args: c.operands(w)})
			}
			c.emitFound(outputs)
			return c.Routine
		}
		root, radicand := c.RootOf(level + 1)
		loop, weight := program.Step{Op: program.Roots}, 0
		if radicand == tape.Zero {
			c.emitIsolate()
		} else {
			c.emitImaginary(level+1, later)
			loop, weight = program.Step{Op: program.Signs, Args: c.operands(radicand)}, 2
		}
		needed := slices.Concat(later, outputs, c.witnesses)
		for _, t := range c.tests {
			if c.Node(t.value).Level > level {
				needed = append(needed, t.value)
			}
		}
		if len(needed) == 0 && level+1 == c.Levels() {
			c.emit(program.Step{Op: program.Found, Index: weight})
			return c.Routine
		}
		for deeper := level + 2; deeper <= c.Levels(); deeper++ {
			_, radicand := c.RootOf(deeper)
			needed = append(needed, radicand)
		}
		for _, p := range c.pieces {
			needed = append(needed, p.coeffs...)
		}
		c.hoist(needed, level)
		c.define(root, loop)
	}
}

func (c *compiler) emitFound(outputs []tape.Value) {
	args := c.operands(outputs...)
	if c.corrections != nil {
		c.emit(program.Step{Op: program.Accept, Args: args})
		args = nil
	}
	// The tape would take each sum for the output that it equals.
	for _, correction := range c.corrections {
		sum := program.Step{Op: program.Sum}
		for _, a := range c.operands(correction.centre, correction.step) {
			sum.Terms = append(sum.Terms, program.Term{A: a.Value, Negated: a.Negated})
		}
		args = append(args, program.Operand{Value: c.emitValue(sum)})
	}
	c.emit(program.Step{Op: program.Found, Index: 1, Args: args})
}

// emitSurds starts a loop over the signs of each surd that is used. Only the positive one counts, but a guard
// must hold at the other too, since its complex solutions are the model's.
func (c *compiler) emitSurds(outputs []tape.Value) {
	var guarded, used uint8
	for _, g := range c.guards {
		guarded |= c.Node(g).Surds
	}
	for _, t := range c.tests {
		used |= c.Node(t.value).Surds
	}
	for level := range c.Levels() {
		root, _ := c.RootOf(level + 1)
		used |= c.Node(root).Surds
	}
	for _, v := range slices.Concat(outputs, c.witnesses) {
		used |= c.Node(v).Surds
	}
	for _, these := range []uint8{used &^ guarded, guarded} {
		for i, surd := range c.Surds() {
			if these>>i&1 == 0 {
				continue
			}
			square := c.operands(c.Node(surd).Terms[0].A)
			c.define(surd, program.Step{Op: program.Signs, Args: square})
			c.emit(program.Step{Op: program.Test, Args: c.operands(surd), Signs: poly.Positive})
			if these != guarded {
				c.emit(program.Step{Op: program.Prune})
			}
		}
	}
}

func (c *compiler) emit(s program.Step) { c.Steps = append(c.Steps, s) }

func (c *compiler) emitValue(s program.Step) int {
	s.Dest = c.Values
	c.Values++
	c.emit(s)
	return s.Dest
}

func (c *compiler) define(v tape.Value, s program.Step) { c.numbers[v] = c.emitValue(s) }

// operands computes values, unless they are there already.
func (c *compiler) operands(values ...tape.Value) (list []program.Operand) {
	for _, v := range values {
		list = append(list, program.Operand{Value: c.number(v.Abs()), Negated: v.Negated()})
	}
	return list
}

func (c *compiler) number(v tape.Value) int {
	if number, ok := c.numbers[v]; ok {
		return number
	}
	s := program.Step{Op: program.Sum}
	switch n := c.Node(v); {
	case v == tape.Zero:
	case n.Kind == tape.Constant:
		s = program.Step{Op: program.Constant, Const: n.Rat}
	case n.Kind == tape.Input:
		s = program.Step{Op: program.Input, Index: n.Param}
	case n.Kind == tape.Centre:
		s = program.Step{Op: program.Centre, Args: c.operands(n.Terms[0].A)}
	case n.Kind == tape.Inverse:
		s = program.Step{Op: program.Inverse, Args: c.operands(n.Terms[0].A)}
	case n.Kind != tape.Sum:
		panic("derive: a root or surd is used outside its loop")
	default:
		for _, t := range n.Terms {
			s.Terms = append(s.Terms, program.Term{A: c.number(t.A.Abs()), B: c.number(t.B), Negated: t.A.Negated()})
		}
	}
	c.define(v, s)
	return c.numbers[v]
}

// hoist computes those parts of the values that depend on no root past level.
func (c *compiler) hoist(values []tape.Value, level int) {
	seen := map[tape.Value]bool{tape.Zero: true}
	var visit func(tape.Value)
	visit = func(v tape.Value) {
		if v = v.Abs(); seen[v] {
			return
		}
		seen[v] = true
		if c.Node(v).Level <= level {
			c.number(v)
			return
		}
		for _, t := range c.Node(v).Terms {
			visit(t.A)
			visit(t.B)
		}
	}
	for _, v := range values {
		visit(v)
	}
}

// simplest returns guards of low levels and few operations that are zero just where one of the given ones is.
func (c *compiler) simplest(guards []tape.Value) (simple []tape.Value) {
	seen := map[tape.Value]bool{}
	var add func(tape.Value)
	add = func(g tape.Value) {
		g = g.Abs()
		n := *c.Node(g)
		if seen[g] || n.Fixed && g != tape.Zero {
			return
		}
		seen[g] = true
		if len(n.Terms) == 1 { // a product or an inverse
			add(n.Terms[0].A)
			add(n.Terms[0].B)
			return
		}
		if n.Level > 0 {
			_, radicand := c.RootOf(n.Level)
			if a, b := c.splitter.Parts(g, n.Level); b == tape.Zero {
				add(a)
				return
			} else if a == tape.Zero {
				add(b)
				add(radicand)
				return
			}
		}
		simple = append(simple, g)
	}
	for _, g := range guards {
		add(g)
	}
	return simple
}

func (c *compiler) emitTests(level int, mayPrune bool) {
	prune := func() {
		if mayPrune && slices.ContainsFunc(c.Steps, func(s program.Step) bool { return s.Op == program.Test }) {
			c.emit(program.Step{Op: program.Prune})
		}
	}
	prune()
	var free, others []test // those of values that are there already go first
	for _, t := range c.tests {
		if _, known := c.numbers[t.value.Abs()]; known {
			free = append(free, t)
		} else {
			others = append(others, t)
		}
	}
	for _, t := range append(free, others...) {
		if c.Node(t.value).Level == level {
			c.emit(program.Step{Op: program.Test, Args: c.operands(t.value), Signs: t.signs})
			prune()
		}
	}
}

// emitImaginary handles a negative radicand. Its branches have no real solution, but a guard that is zero in
// one of them could hide a curve of complex ones. So the guards' norms, which are real, must not be zero.
func (c *compiler) emitImaginary(level int, guards []tape.Value) {
	_, radicand := c.RootOf(level)
	c.emit(program.Step{Op: program.IfBelow, Args: c.operands(radicand)})
	if n := c.Node(radicand); n.Kind == tape.Constant && !radicand.Negated() ||
		n.Kind == tape.Sum && !radicand.Negated() && !slices.ContainsFunc(n.Terms, func(t tape.Term) bool { return t.A != t.B }) {
		guards = nil // it is never negative
	}
	guards = slices.Clone(guards)
	for top := c.Levels(); top >= level; top-- {
		for i, g := range guards {
			if c.Node(g).Level == top {
				guards[i] = c.splitter.Norm(g, top)
			}
		}
		guards = c.simplest(guards)
	}
	outside := maps.Clone(c.numbers)
	for _, g := range guards {
		c.emit(program.Step{Op: program.Guard, Args: c.operands(g)})
	}
	c.emit(program.Step{Op: program.End})
	c.numbers = outside
}

func (c *compiler) emitIsolate() {
	s := program.Step{Op: program.Isolate}
	for _, p := range c.pieces {
		s.Pieces = append(s.Pieces, program.Piece{Coeffs: c.operands(p.coeffs...), Map: [4]program.Operand(c.operands(p.mapping[:]...))})
	}
	c.emit(s)
}
