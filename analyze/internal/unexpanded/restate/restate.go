// Package restate finds easier equations for a model with several angles: chains of frames split in
// halves, sums of angles as the unknowns, and consequences in few of the angles. All of them are
// combinations of the model's equations with constant coefficients, so they hold at every parameter value.
package restate

import (
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/factor"
	"github.com/rootgen/rootgen/analyze/internal/arithmetic/groebner"
	"github.com/rootgen/rootgen/analyze/internal/model"
	"github.com/rootgen/rootgen/analyze/poly"
)

// maxGroups bounds the angles and other unknowns, whose subsets are searched.
const maxGroups = 9

// A Statement is a model's equations in other words, without the circles cos² + sin² = 1.
type Statement struct {
	Sums []Sum // the changes of angles that lead to its unknowns, in order

	// Systems each have the model's solutions, wherever Scale is not zero. The lightest is first.
	Systems [][]poly.Poly
	// Consequences hold at all solutions, and use few unknowns each.
	Consequences []poly.Poly
	// Halves are such consequences that have two sides with no angle in common, and lack a further angle.
	Halves []Halves
	// Points are three such consequences in three unknowns, as the coordinates of one point give.
	Points []Halves
	Scale  poly.Poly // in the parameters, with all the model's variables
}

// A source is a model's equations as rows.
type source struct {
	sheet
	unknowns int
	plain    []int // the unknowns that are neither angles nor surds
	rows     []row
	others   []poly.Poly // of higher degree in an angle, or free of angles
	scale    poly.Poly
}

// Cosines returns the variable of each angle's cosine.
func Cosines(m *model.Model) (cosines []int) {
	for v, u := range m.Unknowns {
		if u.Role == model.Cosine {
			cosines = append(cosines, v)
		}
	}
	return cosines
}

// sources returns the model as rows: as it is, and with like scales if its equations differ in those.
func sources(m *model.Model, held []int) []*source {
	cosines, surds, vars := Cosines(m), Surds(m), len(m.Unknowns)+len(m.Params)
	var others []int
	for v, u := range m.Unknowns {
		if u.Role != model.Cosine && u.Role != model.Sine && !slices.ContainsFunc(surds, func(s Surd) bool { return s.Var == v }) {
			others = append(others, v)
		}
	}
	if len(cosines) < 2 || len(cosines)+len(others) > maxGroups {
		return nil
	}
	read := func(equations []poly.Poly, scale poly.Poly) *source {
		s := &source{sheet: sheet{vars: vars, cosines: slices.Concat(cosines, held), moving: 1<<len(cosines) - 1,
			numbers: map[string]key{}, random: groebner.Random(m.Equations)}, unknowns: len(m.Unknowns), plain: others, scale: scale}
		for _, p := range equations {
			r, ok := s.row(p)
			if ok && slices.ContainsFunc(r, func(e entry) bool { return s.count(e.key.angles()) > 0 }) {
				s.rows = append(s.rows, r)
			} else if !ok || len(r) > 0 {
				s.others = append(s.others, p)
			}
		}
		for _, surd := range surds {
			if slices.ContainsFunc(s.polys(s.rows), func(p poly.Poly) bool { return p.Degree(surd.Var) > 0 }) {
				s.surds = append(s.surds, surd)
			}
		}
		s.rows = s.independent(nil, s.withSurds(s.rows))
		return s
	}
	plain := read(m.Equations, poly.Int(vars, 1))
	if len(plain.rows) < 2 {
		return nil
	}
	// A pose's rotation is divided by the square of its quaternion, and its position is not.
	equations, scale := plain.polys(plain.rows), plain.scale
	contents := make([]poly.Poly, len(equations))
	for i, r := range plain.rows {
		contents[i] = plain.content(r)
		missing, _ := contents[i].Div(factor.GCD(scale, contents[i]).Normal())
		scale = scale.Mul(missing)
	}
	if !slices.ContainsFunc(contents, func(p poly.Poly) bool { return !p.Equal(scale) }) {
		return []*source{plain}
	}
	for i, content := range contents {
		missing, _ := scale.Div(content)
		equations[i] = equations[i].Mul(missing)
	}
	return []*source{read(append(equations, plain.others...), scale), plain}
}

// content returns the common factor, in the parameters, of a row's terms with angles.
func (s *source) content(r row) poly.Poly {
	coefficients := map[string]row{}
	var order []string
	for _, e := range r {
		if s.count(e.key.angles()) == 0 {
			continue
		}
		rest := slices.Clone(s.rests[e.key>>32])
		name := string(rune(uint32(e.key)&0x3ff)) + string(rune(uint32(e.key)>>10))
		for v := range s.unknowns {
			name, rest[v] = name+string(rune(rest[v])), 0
		}
		if coefficients[name] == nil {
			order = append(order, name)
		}
		coefficients[name] = append(coefficients[name], entry{s.number(rest), e.coef})
	}
	common := s.poly(coefficients[order[0]]).Normal()
	for _, name := range order[1:] {
		if p := s.poly(coefficients[name]).Normal(); !common.IsConst() && !p.Equal(common) {
			common = factor.GCD(common, p).Normal()
		}
	}
	return common
}

// Lighter returns the model with a long chain of frames split in halves, or else the model itself.
// Both have the same solutions wherever the model's assumptions and conditions hold.
func Lighter(m *model.Model) *model.Model {
	if len(Cosines(m)) < 4 {
		return m
	}
	for _, s := range sources(m, nil) {
		if !isNeverZero(m, s.scale) {
			continue
		}
		if rows := s.descend(s.rows); rows != nil {
			lighter := *m
			lighter.Equations = nil
			for _, c := range s.cosines {
				lighter.Equations = append(lighter.Equations, poly.Var(s.vars, c).Pow(2).Add(poly.Var(s.vars, c+1).Pow(2)).Sub(poly.Int(s.vars, 1)))
			}
			lighter.Equations = slices.Concat(lighter.Equations, s.polys(s.thinned(rows)), s.others)
			return &lighter
		}
	}
	return m
}

// isNeverZero reports whether each factor of p divides a polynomial that the model requires to be non-zero.
func isNeverZero(m *model.Model, p poly.Poly) bool {
	if p.IsConst() {
		return true
	}
	relations := m.AllRelations()[len(m.Equations)+len(m.Constraints):]
	for _, f := range factor.Irreducible(p).Factors {
		if !slices.ContainsFunc(relations, func(c poly.Constraint) bool {
			_, divides := c.Poly.Div(f.Poly)
			return divides && !c.Signs.Has(0)
		}) {
			return false
		}
	}
	return true
}

// Statements returns what it finds for a model: nothing, or a statement in its own angles, or that after
// one in sums of them. The angle parameters are given by the variables of their cosines, as [model.OnCircles] has them.
func Statements(m *model.Model, angleParams []int) []Statement {
	var s *source
	var splits [][]row
	for _, other := range sources(m, heldJoints(m, angleParams)) {
		if found := other.splits(other.rows); len(found) >= len(splits) && (len(splits) < 2 || len(found) > len(splits)) {
			s, splits = other, found
		}
		if len(splits) > 2*len(other.cosines) {
			break
		}
	}
	if s == nil {
		return nil
	}
	statements := []Statement{s.statement(splits, len(splits))}
	// The chain shows all its parallel axes only where it is nearly whole.
	var sums []Sum
	for _, rows := range splits[max(0, len(splits)-3):] {
		if found := s.sums(rows); len(found) > len(sums) {
			sums = found
		}
	}
	if len(sums) == 0 || slices.ContainsFunc(s.others, func(p poly.Poly) bool {
		return slices.ContainsFunc(Cosines(m), func(c int) bool { return p.Degree(c) > 0 || p.Degree(c+1) > 0 })
	}) {
		return statements
	}
	var whole, partial [][]row
	for _, rows := range splits {
		changed := rows
		for _, sum := range sums {
			if len(changed) > 0 {
				changed = s.summed(changed, sum, 1)
			}
		}
		if len(changed) == len(rows) {
			whole = append(whole, changed)
		} else {
			partial = append(partial, changed)
		}
	}
	slices.SortStableFunc(whole, func(a, b []row) int { return s.weight(a) - s.weight(b) })
	summed := s.statement(append(whole, partial...), len(whole))
	summed.Sums = sums
	return append([]Statement{summed}, statements...)
}

// statement takes the lightest of the first few splits, which are whole, as its systems.
func (s *source) statement(splits [][]row, whole int) Statement {
	consequences, points := s.consequences(splits)
	st := Statement{Scale: s.scale, Consequences: s.polys(consequences)}
	for _, rows := range points {
		h, _ := s.parted(rows)
		st.Points = append(st.Points, h)
	}
	for _, rows := range splits[:whole] {
		if s.weight(rows)>>20 == s.weight(splits[0])>>20 {
			st.Systems = append(st.Systems, append(s.polys(s.thinned(rows)), s.others...))
			st.Halves = append(st.Halves, s.halves(rows)...)
		}
	}
	return st
}

// Halves are equations that each set a sum of terms in the Larger set of angles equal to one in the others.
type Halves struct {
	Equations []poly.Poly
	Larger    []int // the variables of their cosines
}

func (s *source) halves(rows []row) (found []Halves) {
	unknown := s.count(s.moving) + len(s.plain)
	for lacking := range s.count(s.moving) {
		kept := s.combinations(plainCandidates(rows), unknown<<len(s.surds), func(k key) bool { return k.of(lacking) != 0 })
		if h, twoSided := s.parted(s.thinned(kept)); twoSided {
			found = append(found, h)
		}
	}
	return found
}

// parted finds the larger side of rows, and reports whether they have another.
func (s *source) parted(rows []row) (h Halves, twoSided bool) {
	sides := s.sides(rows)
	larger := slices.MaxFunc(sides, func(a, b uint) int { return s.count(a) - s.count(b) })
	for angle, c := range s.cosines {
		if (larger&s.moving)>>angle&1 != 0 {
			h.Larger = append(h.Larger, c)
		}
	}
	h.Equations = s.polys(rows)
	return h, slices.ContainsFunc(sides, func(side uint) bool { return s.count(side&^larger) > 0 })
}
