package triangular

import (
	"math/big"

	"github.com/rootgen/rootgen/analyze/internal/algebraic"
	"github.com/rootgen/rootgen/analyze/poly"
)

// Quoted is a Decomposition with its polynomials and variables as text, for JSON.
type Quoted struct {
	Components []quotedComponent  `json:"components"`
	Deferred   [][]quotedRelation `json:"deferred"`
}

type quotedComponent struct {
	Dimension    int                  `json:"dimension"`
	Free         []string             `json:"free"`
	Formula      [][]quotedRelation   `json:"formula"`
	Border       []string             `json:"border"`
	Fingerprint  []string             `json:"fingerprint"`
	Chain        []quotedLink         `json:"chain"`
	Inequalities []quotedRelation     `json:"inequalities"`
	Samples      [][]quotedCoordinate `json:"samples,omitempty"`
}

type quotedRelation struct {
	Polynomial string `json:"polynomial"`
	Relation   string `json:"relation"`
}

type quotedLink struct {
	Variable   string `json:"variable"`
	Polynomial string `json:"polynomial"`
}

type quotedCoordinate struct {
	Lo         *big.Rat `json:"lo"`
	Hi         *big.Rat `json:"hi"`
	Polynomial string   `json:"polynomial,omitempty"`
	Root       int      `json:"root,omitempty"`
}

// Quote returns d in the given names of the variables.
func (d Decomposition) Quote(names []string) Quoted {
	text := func(p poly.Poly) string { return p.Format(names) }
	relations := func(list []poly.Constraint) []quotedRelation {
		return mapped(list, func(c poly.Constraint) quotedRelation { return quotedRelation{text(c.Poly), c.Signs.String()} })
	}
	coordinate := func(x algebraic.Coordinate) quotedCoordinate {
		if x.Root == 0 {
			return quotedCoordinate{Lo: x.Lo, Hi: x.Hi}
		}
		return quotedCoordinate{x.Lo, x.Hi, text(x.Poly), x.Root}
	}
	component := func(c Component) quotedComponent {
		return quotedComponent{
			Dimension:    len(c.Free),
			Free:         mapped(c.Free, func(v int) string { return names[v] }),
			Formula:      mapped(c.Formula, relations),
			Border:       mapped(c.Border, text),
			Fingerprint:  mapped(c.Fingerprint, text),
			Chain:        mapped(c.Chain, func(l Link) quotedLink { return quotedLink{names[l.Var], text(l.Poly)} }),
			Inequalities: relations(c.Inequalities),
			Samples:      mapped(c.Samples, func(point []algebraic.Coordinate) []quotedCoordinate { return mapped(point, coordinate) }),
		}
	}
	return Quoted{mapped(d.Components, component), mapped(d.Deferred, relations)}
}
