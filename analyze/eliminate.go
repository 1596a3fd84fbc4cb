package analyze

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/rootgen/rootgen/analyze/internal/answers/eliminate"
	"github.com/rootgen/rootgen/analyze/internal/arithmetic/groebner"
	"github.com/rootgen/rootgen/analyze/internal/arithmetic/polytope"
	"github.com/rootgen/rootgen/analyze/internal/notation"
	"github.com/rootgen/rootgen/analyze/internal/support/parallel"
	"github.com/rootgen/rootgen/analyze/poly"
)

// EliminateOptions choose what to eliminate, and how. The zero value eliminates all unknowns.
type EliminateOptions struct {
	Keep []string // unknowns, by their declared names

	// Method is "sylvester", "macaulay", "sparse" or "groebner", or else "auto" or empty to choose by cost.
	// Where it does not serve, another is used. All give the same equations.
	Method string
}

// An Elimination is the equations that a model leaves among its parameters and some of its unknowns.
type Elimination struct {
	// Variables are the kept unknowns and then the parameters. An angle q is tan(q/2).
	Variables []string
	// Equations each list distinct irreducible factors whose product is zero. There may be none.
	// One without factors says that the model has no complex solution.
	Equations [][]poly.Poly

	found *eliminate.Elimination
}

// Eliminate returns the equations of the smallest algebraic set that holds the projection of a model's complex
// solutions, less those that zero a divisor or a strict inequality. If ctx ends first, it returns ctx's error.
func Eliminate(ctx context.Context, m *Model, options EliminateOptions) (*Elimination, error) {
	found, err := parallel.Await(ctx, func() (*eliminate.Elimination, error) {
		return eliminate.OfModel(ctx, m, options.Keep, cmp.Or(eliminate.Method(options.Method), eliminate.Cheapest))
	})
	if errors.Is(err, groebner.ErrTooLarge) {
		return nil, errors.New("what is left is too large to find; give some parameters fixed values")
	} else if err != nil {
		return nil, err
	}
	e := &Elimination{Variables: found.Variables, found: found}
	for _, product := range found.Equations {
		e.Equations = append(e.Equations, product)
	}
	return e, nil
}

// notes returns sentences that say what was done, and what it left.
func (e *Elimination) notes() []string {
	f, what := e.found, "no unknown"
	if len(f.Eliminated) > 0 {
		what = strings.Join(f.Eliminated, ", ")
	}
	var notes []string
	if f.Setback != "" {
		notes = append(notes, strings.ToUpper(f.Setback[:1])+f.Setback[1:]+".")
	}
	switch {
	case len(e.Equations) == 0 && len(f.Eliminated) == 0:
		return []string{"No polynomial is left: the model has no equation."}
	case len(e.Equations) == 0:
		example := f.Eliminated[0]
		return []string{fmt.Sprintf("No polynomial is left after eliminating %s: there are complex solutions at almost every point.", what),
			fmt.Sprintf("Keep more unknowns, as with --keep %s.", strings.Join(append(slices.Clone(f.Keep), example), ","))}
	case len(e.Equations[0]) == 0:
		return append(notes, "The equations have no complex solution at any point.")
	case len(e.Equations) > 1:
		notes = append(notes, fmt.Sprintf("Eliminating %s by %s leaves %d polynomials.", what, f.Method.Words(), len(e.Equations)))
	default:
		shape := "an irreducible polynomial"
		if n := len(e.Equations[0]); n > 1 {
			shape = fmt.Sprintf("a polynomial with %d factors,", n)
		}
		notes = append(notes, fmt.Sprintf("Eliminating %s by %s leaves %s of degree %s.", what, f.Method.Words(), shape, e.degree()))
	}
	if f.Extraneous > 0 {
		notes = append(notes, fmt.Sprintf("It is without %s.", notation.Plural(f.Extraneous, "extraneous factor")))
	}
	if f.HasAngle {
		notes = append(notes, "This does not cover an angle of half a turn, where the tangent is infinite.")
	}
	return notes
}

// degree words that of the only equation: in the kept unknowns, if there are any.
func (e *Elimination) degree() string {
	counted, total := cmp.Or(e.found.Kept, len(e.Variables)), 0
	for _, f := range e.Equations[0] {
		total += polytope.NewSupport(counted, f).Degree()
	}
	return fmt.Sprintf("%d in %s", total, strings.Join(e.Variables[:counted], ", "))
}

// sum writes a factor, by falling powers if one unknown is kept.
func (e *Elimination) sum(f poly.Poly) notation.Sum {
	if e.found.Kept == 1 {
		return notation.Collected(f, e.Variables, 0)
	}
	return notation.Expanded(f, e.Variables)
}

// Write returns the equations in a language: for people to read, or as a function that gives their values.
// Only the former can say that there are none.
func (e *Elimination) Write(language Language) (string, error) {
	if err := language.Check(); err != nil {
		return "", err
	}
	equations := notation.Equations{Name: "eliminant", Notes: e.notes(), Variables: e.Variables}
	for _, product := range e.Equations {
		var factors []notation.Sum
		for _, f := range product {
			factors = append(factors, e.sum(f))
		}
		equations.Sums = append(equations.Sums, notation.Factored(factors))
	}
	notes := strings.Join(equations.Notes, "\n")
	switch {
	case len(e.Equations) == 0 && language == notation.Plain:
		return notes + "\n", nil
	case len(e.Equations) == 0:
		return "", errors.New(notes)
	case language == notation.Plain:
		return notes + "\n\n" + equations.Write(language), nil
	}
	return equations.Write(language), nil
}

// MarshalJSON writes the elimination with each factor both as text and as terms.
func (e *Elimination) MarshalJSON() ([]byte, error) {
	type factor struct {
		Text string    `json:"text"`
		Poly poly.Poly `json:"poly"`
	}
	type equation struct {
		Factors []factor `json:"factors"`
	}
	equations := make([]equation, len(e.Equations))
	for i, product := range e.Equations {
		equations[i].Factors = []factor{}
		for _, f := range product {
			equations[i].Factors = append(equations[i].Factors, factor{e.sum(f).String(), f})
		}
	}
	return marshalPlainly(struct {
		Variables   []string         `json:"variables"`
		Eliminated  []string         `json:"eliminated"`
		Method      eliminate.Method `json:"method,omitempty"`
		Notes       []string         `json:"notes"`
		Polynomials []equation       `json:"polynomials"`
	}{append([]string{}, e.Variables...), append([]string{}, e.found.Eliminated...), e.found.Method, e.notes(), equations})
}
