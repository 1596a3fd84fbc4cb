package line

import (
	"math"
	"slices"

	"github.com/rootgen/rootgen/analyze/poly"
	"github.com/rootgen/rootgen/analyze/program"
	"github.com/rootgen/rootgen/gen/internal/asm"
)

// maxLaneValues keeps the assembly for two processors within about half a megabyte.
const maxLaneValues = 12_000

// lanes takes every branch of a routine in every lane. Its values and bounds are the printer's own expressions, so
// the same proof holds. What a branch computes in a lane that does not take it is never read.
type lanes struct {
	*asm.Builder
	formulas
	printer *printer

	count, ok asm.Value
}

// A path is the masks of the lanes that take a branch, and of those in which its tests have held.
type path struct{ taken, alive asm.Value }

// Lanes returns vector code that counts as the lines of a program do, or nil if that would be too long. It declines
// a point at which a polynomial's roots need more than Descartes' rule.
func Lanes(p *program.Program) *asm.Code {
	b := asm.NewBuilder()
	all := b.Count(-1)
	l := &lanes{Builder: b, formulas: formulas{Builder: b}, ok: all}
	for i := range p.Params {
		l.point = append(l.point, b.Input(i))
		l.require(all, b.Less(b.Abs(l.point[i]), b.Float(math.Inf(1))))
	}
	fits := true
	count := func(r program.Routine, taken asm.Value) asm.Value {
		printer, ok := newPrinter(r)
		if l.printer, l.count, l.named, fits = printer, b.Count(0), map[string]asm.Value{}, fits && ok; fits {
			l.run(r.Steps, path{taken, all})
		}
		return l.count
	}
	// A count of 0 or 1, added to -1, makes a mask.
	outside := b.AddCounts(count(p.Domain, all), all) // this changes l.ok, so that is read afterwards
	l.ok = b.Unless(outside, l.ok)
	holds, total := b.Unless(b.AddCounts(count(p.Conditions, all), all), all), b.Count(0)
	if isAlways(p.Conditions) {
		holds = all
	}
	for _, part := range p.Parts {
		total = b.AddCounts(total, count(part.Count, holds))
	}
	if !fits || b.Len() > 2*maxLaneValues {
		return nil
	}
	if code := b.Finish(total, l.ok); code.Len() <= maxLaneValues {
		return code
	}
	return nil
}

func isAlways(r program.Routine) bool { return len(r.Steps) == 1 && r.Steps[0].Op == program.Found }

func (l *lanes) require(taken, holds asm.Value) {
	if taken == l.Count(-1) {
		l.ok = l.Where(holds, l.ok)
	} else {
		l.ok = l.Unless(l.Unless(holds, taken), l.ok)
	}
}

// certain requires an operand's sign, and returns its value.
func (l *lanes) certain(a program.Operand, taken asm.Value) asm.Value {
	l.require(taken, l.Less(l.parse(l.printer.radius(a.Value)), l.Abs(l.parse(l.printer.value(a.Value)))))
	return l.parse(l.printer.signed(a))
}

func (l *lanes) run(steps []program.Step, on path) {
	for i := 0; i < len(steps) && l.Len() <= 2*maxLaneValues; i++ {
		s := steps[i]
		l.defineAll(s)
		switch s.Op {
		case program.Inverse, program.Guard:
			l.certain(s.Args[0], on.taken)
		case program.Test:
			x := l.certain(s.Args[0], on.taken)
			if s.Signs&poly.Negative == 0 {
				on.alive = l.Where(l.Less(l.Float(0), x), on.alive)
			}
			if s.Signs&poly.Positive == 0 {
				on.alive = l.Where(l.Less(x, l.Float(0)), on.alive)
			}
		case program.Prune:
			on = path{l.Where(on.alive, on.taken), l.Count(-1)}
		case program.IfBelow:
			below := l.Less(l.certain(s.Args[0], on.taken), l.Float(0))
			end := i + slices.IndexFunc(steps[i:], func(s program.Step) bool { return s.Op == program.End })
			l.run(steps[i+1:end], path{l.Where(below, on.taken), on.alive})
			i, on.taken = end, l.Unless(below, on.taken)
		case program.Signs:
			l.run(steps[i+1:], on)
			root := l.printer.value(s.Dest)
			l.named[root] = l.Neg(l.named[root])
		case program.Isolate:
			l.isolate(s, on, i+1 < len(steps) && steps[i+1].Op == program.Found)
			return
		case program.Found:
			l.found(l.Count(s.Index), on)
		}
	}
}

// defineAll computes what the printer defines for a step.
func (l *lanes) defineAll(s program.Step) {
	if !s.Sets() {
		return
	}
	l.printer.statements = nil
	l.printer.step(s, false)
	for _, statement := range l.printer.statements {
		if statement.defines != "" {
			l.named[statement.defines] = l.Keep(l.parse(statement.text[len(statement.defines+" := "):]))
		}
	}
}

func (l *lanes) found(count asm.Value, on path) {
	l.count = l.AddCounts(l.count, l.Where(l.Where(on.alive, on.taken), count))
}

// isolate requires each piece to have no sign change, or at most one if its roots are only counted.
func (l *lanes) isolate(s program.Step, on path, counted bool) {
	if s.Index == program.InThePlane {
		l.require(on.taken, l.Count(0))
	}
	for _, piece := range s.Pieces {
		last, changed := l.certain(piece.Coeffs[0], on.taken), l.Count(0)
		for i, a := range piece.Coeffs[1:] {
			if l.printer.zeros[a.Value] && i+2 < len(piece.Coeffs) {
				continue
			}
			x := l.certain(a, on.taken)
			change := l.Differ(last, x)
			if last = x; counted {
				change, changed = l.Where(changed, change), l.Differ(l.parse(l.printer.signed(piece.Coeffs[0])), x)
			}
			l.ok = l.Unless(l.Where(change, on.taken), l.ok)
		}
		l.found(l.Where(changed, l.Count(1)), on)
	}
}
