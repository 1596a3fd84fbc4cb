package restate

import (
	"math/big"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/model"
	"github.com/rootgen/rootgen/analyze/poly"
)

// maxSurds is enough for √2 and √3, which give the sine and cosine of each multiple of 15°.
const maxSurds = 2

// A Surd is an unknown that is the positive square root of an integer.
type Surd struct {
	Var    int
	Square *big.Int
}

// Surds returns a model's first few surds, of which no product is rational.
func Surds(m *model.Model) (surds []Surd) {
	products := []*big.Int{big.NewInt(1)}
	for v, u := range m.Unknowns {
		for _, p := range m.Equations {
			if u.Role != model.Root || len(p.Terms()) != 2 || len(surds) == maxSurds {
				continue
			}
			square := poly.Var(p.Vars(), v).Pow(2).Sub(p.Normal())
			if !square.IsConst() || square.Lead().Sign() <= 0 {
				continue
			}
			more := slices.Clone(products)
			for i, n := range more {
				more[i] = new(big.Int).Mul(n, square.Lead())
			}
			if !slices.ContainsFunc(more, isSquare) {
				surds, products = append(surds, Surd{v, square.Lead()}), append(products, more...)
			}
		}
	}
	return surds
}

func isSquare(n *big.Int) bool {
	root := new(big.Int).Sqrt(n)
	return root.Mul(root, root).Cmp(n) == 0
}

// withSurds returns each row followed by its multiples by the products of surds. The rational combinations of
// those are the rows' combinations over the surds' field.
func (s *sheet) withSurds(rows []row) []row {
	for _, surd := range s.surds {
		var closed []row
		for _, r := range rows {
			multiple := make(row, len(r))
			for i, e := range r {
				rest := slices.Clone(s.rests[e.key>>32])
				if rest[surd.Var]++; rest[surd.Var] > 1 {
					rest[surd.Var], e.coef = rest[surd.Var]-2, new(big.Int).Mul(e.coef, surd.Square)
				}
				multiple[i] = entry{s.number(rest) | key(uint32(e.key)), e.coef}
			}
			closed = append(closed, r, sumOf([]summand{{multiple, big.NewInt(1)}}))
		}
		rows = closed
	}
	return rows
}

// thinned undoes withSurds: it keeps the rows that are no combination of earlier ones over the surds' field.
func (s *sheet) thinned(rows []row) (kept []row) {
	if len(s.surds) == 0 {
		return rows
	}
	isNew := s.novelty(nil, s.withSurds(rows))
	for i, r := range rows {
		if isNew[i<<len(s.surds)] {
			kept = append(kept, r)
		}
	}
	return kept
}

// maxHeld bounds the angle parameters that are taken for joints of a chain. More are probably a pose.
const maxHeld = 2

// heldJoints returns those of the angle parameters, each given by its cosine's variable, that multiply an unknown angle.
func heldJoints(m *model.Model, angleParams []int) (held []int) {
	cosines := Cosines(m)
	for _, c := range angleParams {
		turns := func(t poly.Term) bool {
			return t.Exp[c]+t.Exp[c+1] > 0 && slices.ContainsFunc(cosines, func(v int) bool { return t.Exp[v]+t.Exp[v+1] > 0 })
		}
		if slices.ContainsFunc(m.Equations, func(p poly.Poly) bool { return slices.ContainsFunc(p.Terms(), turns) }) {
			held = append(held, c)
		}
	}
	if len(held) > maxHeld {
		return nil
	}
	return held
}
