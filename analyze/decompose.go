package analyze

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"math/big"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/algebraic"
	"github.com/rootgen/rootgen/analyze/internal/classify"
	"github.com/rootgen/rootgen/analyze/internal/model"
	"github.com/rootgen/rootgen/analyze/internal/notation"
	"github.com/rootgen/rootgen/analyze/internal/triangular"
	"github.com/rootgen/rootgen/analyze/poly"
	"github.com/rootgen/rootgen/runtime"
)

type (
	// A Component is a regular semi-algebraic system: the points that meet its Formula and Inequalities, at
	// which all of its Chain and none of its Border is zero. Its dimension is the number of its Free variables.
	Component = triangular.Component
	// A Link is the polynomial of a Component's chain that gives one variable.
	Link = triangular.Link
	// A Coordinate of a sample point is a rational, or a numbered real root of a polynomial.
	Coordinate = algebraic.Coordinate
)

// DecomposeOptions choose how to decompose. The zero value is the default.
type DecomposeOptions struct {
	Lazy    bool // defer all that is below the top dimension
	Samples bool // give a point in every connected part of every component

	// At, if not nil, gives the parameters values, in their order. They are then no variables of the result.
	At []*big.Rat
}

// A Decomposition is components and deferred systems whose union is exactly a model's real solution set.
type Decomposition struct {
	Variables  []string    // of its polynomials: the unknowns, then the parameters; an angle is its cosine and its sine
	Components []Component // by falling dimension

	// Deferred holds what is not yet decomposed: the solutions of the model that also meet one of these lists.
	Deferred [][]poly.Constraint
	// Stopped is "timeout", "interrupt" or "size" if that is why anything is deferred.
	Stopped string

	unknowns int
}

// Decompose returns a triangular decomposition of the points, in unknowns and parameters, that meet a
// model's relations and assumptions. If ctx ends it returns what it has, defers the rest, and gives no error.
func Decompose(ctx context.Context, m *Model, options DecomposeOptions) (*Decomposition, error) {
	if options.At != nil {
		if err := checkPoint(m, options.At); err != nil {
			return nil, err
		}
		m = m.At(options.At)
	} else if m.Inputs != nil {
		m = model.OnCircles(m)
	}
	settings := triangular.Options{Lazy: options.Lazy}
	if options.Samples {
		settings.SampleBits = 53
	}
	var found triangular.Decomposition
	reason, err := classify.Within(ctx, 0, func(ctx context.Context) (err error) {
		found, err = triangular.OfModel(ctx, m, settings)
		return err
	})
	if err != nil {
		return nil, err
	}
	return &Decomposition{m.VariableNames(), found.Components, found.Deferred, string(reason), len(m.Unknowns)}, nil
}

// checkPoint returns runtime.ErrDomain for a point outside the domain.
func checkPoint(m *Model, point []*big.Rat) error {
	if len(point) != len(m.Params) {
		return fmt.Errorf("the model has %s, and the point %s", notation.Plural(len(m.Params), "parameter"), notation.Plural(len(point), "value"))
	}
	if slices.Contains(point, nil) || slices.ContainsFunc(m.Assumptions, func(c poly.Constraint) bool { return !c.Holds(point) }) {
		return runtime.ErrDomain
	}
	return nil
}

func (d *Decomposition) found() triangular.Decomposition {
	return triangular.Decomposition{Components: d.Components, Deferred: d.Deferred}
}

// Text returns the decomposition for people to read. Unless expand is set, it sums up long polynomials and lists.
func (d *Decomposition) Text(expand bool) string {
	headline, deferred := notation.Plural(len(d.Components), "component"), notation.Plural(len(d.Deferred), "system")
	switch {
	case d.Stopped != "":
		headline += fmt.Sprintf(" (incomplete: %s; %s deferred)", classify.Reason(d.Stopped).Words(), deferred)
	case len(d.Deferred) > 0:
		headline += fmt.Sprintf(" (lazy: %s of lower dimension deferred)", deferred)
	case len(d.Components) == 0:
		headline = "No real solutions (complete)"
	default:
		headline += fmt.Sprintf("; the real solutions have dimension %d (complete)", len(d.Components[0].Free))
	}
	return headline + "\n" + d.found().Text(d.Variables, d.unknowns, expand)
}

// MarshalJSON writes the decomposition with its polynomials as text.
func (d *Decomposition) MarshalJSON() ([]byte, error) {
	return marshalPlainly(struct {
		Variables []string `json:"variables"`
		Complete  bool     `json:"complete"`
		Stopped   string   `json:"stopped,omitempty"`
		triangular.Quoted
	}{d.Variables, len(d.Deferred) == 0, d.Stopped, d.found().Quote(d.Variables)})
}

// marshalPlainly leaves < and > as they are.
func marshalPlainly[T any](value T) ([]byte, error) {
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	err := encoder.Encode(value)
	return text.Bytes(), err
}
