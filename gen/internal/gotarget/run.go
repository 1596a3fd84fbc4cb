package gotarget

import (
	"fmt"
	"go/token"
	"strings"
	"unicode"

	"github.com/dave/jennifer/jen"

	"github.com/rootgen/rootgen/analyze"
	"github.com/rootgen/rootgen/gen/internal/asm"
	"github.com/rootgen/rootgen/gen/internal/prelude"
)

// A Run is an unexpanded program, ready to count or to solve.
type Run struct {
	Code            string          // for the interpreter; empty if there is no program
	Lines           []string        // its routines in float64, if they are worth printing
	Lanes           *asm.Code       // the lines for batches, if that decides most points
	Prelude         *prelude.Ladder // its start in batches, if it is long
	Spares          []string        // other codes for the same count, to try on a box
	Planes          []PlaneRun      // each before those that hold it
	First, FastLast int             // the precision to start from, and the highest for the functions that may decline
	Cost, Solutions int             // its products, and the most solutions that it finds
}

// Parts returns the lines that follow those of the domain and the conditions.
func (r *Run) Parts() []string { return r.Lines[2:] }

const runComment = `is data, not code that the processor runs: the steps by which rootgen solved the model,
such as sums of products, square roots and tests of signs, as numbers in base 94. See runProgram.`

func (v *view) declareRuns(f *jen.File) {
	declare := func(name string, run *Run) {
		for line := range strings.Lines(name + " " + runComment) {
			f.Comment(strings.TrimSpace(line))
		}
		f.Const().Id(name).Id("interpreter").Op("=").Add(stringLines(run.Code))
	}
	declarePlanes := func(whole linesView) {
		for _, p := range whole.PlaneRuns() {
			f.Const().Id(p.Verb + "Program").Id("interpreter").Op("=").Add(stringLines(p.Code))
		}
	}
	if v.Counting != nil && v.Params > 0 {
		declare("countingProgram", v.Counting)
		declarePlanes(v.LinesOf(v.Counting, "count"))
		if spares := v.Counting.Spares; len(spares) > 0 {
			f.Comment("sparePrograms count as countingProgram does, but divide by other pivots.")
			f.Var().Id("sparePrograms").Op("=").Index(jen.Op("...")).Id("interpreter").ValuesFunc(func(g *jen.Group) {
				for _, code := range spares {
					g.Line().Add(stringLines(code))
				}
			})
		}
	}
	if v.Solving != nil {
		declare("solvingProgram", v.Solving)
		declarePlanes(v.LinesOf(v.Solving, "solve"))
		f.Comment("equations has the model's polynomials in the unknowns, with a program for their coefficients.")
		f.Var().Id("equations").Op("=").Add(v.Tracking().literal())
	}
}

// Tracking returns the tables for Track.
func (v *view) Tracking() *trackerView { return newTrackerView(v.Tracker, len(v.Unknowns)) }

// A field is one member of Solution.
type field struct {
	Name, Type, Comment string
	Value               string // in terms of values, the real unknowns
	Unfold              string // the statement that sets those from a Solution s
}

// Fields returns those of Solution: vars, then angles, then complex unknowns.
func (v *view) Fields() (fields []field) {
	taken := map[string]bool{}
	for _, role := range []analyze.Role{"real", "cos", "re"} {
		for i, u := range v.Unknowns {
			if u.Role != role {
				continue
			}
			f := field{Name: exported(u.Name), Type: "float64", Value: fmt.Sprintf("values[%d]", i)}
			switch pair := fmt.Sprintf("(values[%d], values[%d])", i, i+1); {
			case role == "re":
				f.Type, f.Value = "complex128", "complex"+pair
			case u.Limits != nil:
				lo, hi := literal(u.Limits.Lo), literal(u.Limits.Hi)
				f.Value, f.Comment = fmt.Sprintf("withinLimits(direction%s, %s, %s)", pair, lo, hi), fmt.Sprintf("// in radians, from %s to %s", lo, hi)
			case role == "cos":
				f.Value, f.Comment = "direction"+pair, "// in radians, from -π to π"
			}
			for taken[f.Name] {
				f.Name += "_"
			}
			switch f.Unfold = fmt.Sprintf("values[%d] = s.%s", i, f.Name); role {
			case "re":
				f.Unfold = fmt.Sprintf("values[%d], values[%d] = real(s.%s), imag(s.%[3]s)", i, i+1, f.Name)
			case "cos":
				f.Unfold = fmt.Sprintf("values[%d], values[%d] = math.Sincos(s.%s)", i+1, i, f.Name)
			}
			fields, taken[f.Name] = append(fields, f), true
		}
	}
	return fields
}

func exported(name string) string {
	letters := []rune(identifier(name))
	if letters[0] = unicode.ToUpper(letters[0]); !token.IsExported(string(letters)) {
		return "X" + string(letters)
	}
	return string(letters)
}

// A linesView is what the template of a run's lines sees.
type linesView struct {
	*Run
	Verb   string
	Params int
	names  []string // of the whole model's parameters
}

// LinesOf returns the view of lines that "count" or "solve".
func (v *view) LinesOf(run *Run, verb string) linesView {
	return linesView{run, verb, v.Params, v.ParamNames}
}

// Solves reports whether the lines write solutions.
func (l linesView) Solves() bool { return strings.HasPrefix(l.Verb, "solve") }
