package analyze

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"strings"
	"text/tabwriter"

	"github.com/rootgen/rootgen/analyze/internal/answers/bounds"
	"github.com/rootgen/rootgen/analyze/internal/arithmetic/polytope"
	"github.com/rootgen/rootgen/analyze/internal/classify"
	"github.com/rootgen/rootgen/analyze/internal/notation"
)

// RootBounds are bounds on the number of a model's complex solutions, and the true generic number.
// The members are those of `rootgen bounds --json`. A number that was not reached is nil.
type RootBounds struct {
	bounds.Bounds
	// Stopped is "timeout", "interrupt" or "size" if that is why a number is missing.
	Stopped string `json:"stopped,omitempty"`
}

// Bound returns the bounds of a model. If ctx ends it returns those that it has, and gives no error.
func Bound(ctx context.Context, m *Model) (*RootBounds, error) {
	b := new(RootBounds)
	reason, err := classify.Within(ctx, 0, func(ctx context.Context) error { return b.Fill(ctx, m) })
	if errors.Is(err, polytope.ErrTooLarge) {
		reason = classify.TooLarge
	} else if err != nil {
		return nil, err
	}
	b.Stopped = string(reason)
	return b, nil
}

// Text returns the bounds for people to read, each with what it counts.
func (b *RootBounds) Text() string {
	var text strings.Builder
	n := len(b.Unknowns)
	fmt.Fprintf(&text, "%s in %s: %s\n", notation.Plural(b.Equations, "equation"), notation.Plural(n, "unknown"), strings.Join(b.Unknowns, ", "))
	if b.Equations > n {
		fmt.Fprintf(&text, "There are more equations than unknowns, so the bounds are for %s of them.\n", notation.Plural(n, "random combination"))
	} else if b.Equations < n {
		text.WriteString("There are fewer equations than unknowns, so no solution is isolated, and there is nothing to bound.\n")
	}
	table := tabwriter.NewWriter(&text, 0, 0, 3, ' ', 0)
	row := func(name string, number *big.Int, meaning string) {
		switch {
		case number != nil:
			fmt.Fprintf(table, "  %s\t%v\t%s\n", name, number, meaning)
		case b.Stopped == string(classify.TooLarge):
			fmt.Fprintf(table, "  %s\t?\ttoo large\n", name)
		default:
			fmt.Fprintf(table, "  %s\t?\t%s\n", name, classify.Reason(b.Stopped).Words())
		}
	}
	if text.WriteString("\n"); b.Equations >= n {
		var groups []string
		for _, group := range b.Groups {
			groups = append(groups, "{"+strings.Join(group, ", ")+"}")
		}
		const all = "bounds the isolated solutions at every point"
		row("Bézout's number", b.Bezout, all+", by the total degrees")
		row("multihomogeneous", b.Multihomogeneous, all+", by the degrees in "+strings.Join(groups, " "))
		if b.AffineVolume != nil && b.AffineVolume.Cmp(b.MixedVolume) == 0 {
			row("mixed volume", b.MixedVolume, all+", by the monomials")
		} else {
			row("affine mixed volume", b.AffineVolume, all+", by the monomials and a constant term")
			row("mixed volume", b.MixedVolume, "bounds only those without a zero coordinate, by the monomials")
		}
	}
	const generic = "the distinct complex solutions at almost every point"
	switch {
	case b.Infinite:
		fmt.Fprintf(table, "  generic number\tinfinite\t%s\n", generic)
	case b.Generic != nil && b.Generic.Cmp(b.WithMultiplicity) != 0:
		row("generic number", b.Generic, fmt.Sprintf("%s; %v with their multiplicities", generic, b.WithMultiplicity))
	default:
		row("generic number", b.Generic, generic)
	}
	table.Flush()
	return text.String()
}
