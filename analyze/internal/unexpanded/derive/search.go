package derive

import (
	"context"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/model"
	"github.com/rootgen/rootgen/analyze/internal/support/progress"
	"github.com/rootgen/rootgen/analyze/internal/unexpanded/restate"
	"github.com/rootgen/rootgen/analyze/internal/unexpanded/tape"
	"github.com/rootgen/rootgen/analyze/poly"
	"github.com/rootgen/rootgen/analyze/program"
)

// Budgets, in terms given to the tape.
const (
	firstWork      = 60_000_000 // for one attempt, while none has succeeded
	betterWork     = 6_000_000  // for all attempts after that
	maxTowers      = 24
	maxProbedTerms = 12_000
	maxTerms       = 400_000 // of a routine, which then takes about 2 MiB
)

// A problem is the solutions of a model at which some constraints' polynomials are zero, and some are not.
type problem struct {
	model       *model.Model  // with angle parameters as cosines and sines
	inputs      []model.Input // what the program is given
	habits      []tape.Habit
	zero        []poly.Poly
	nonZero     []poly.Poly // each gets a variable for its inverse
	constraints []poly.Constraint
}

// A search tries ways to solve a problem in one statement, and keeps the parts that they lead to.
type search struct {
	*ring
	problem
	ctx       context.Context
	random    *rand.Rand
	statement restate.Statement
	unknowns  int
	cosines   []int
	surds     []restate.Surd

	limit, deadline int // on the tape's work: for this attempt, and for all
	towers          int
	forms           map[formsKey][][]*big.Int
	found           []candidate
	fewestLost      int     // of the special points, by a tower
	rootAtEnd       bool    // the last candidate loses special points to a root at an end of a piece
	failure         outcome // of the whole system, if it is infinite or tooMany
	vanishing       int     // a constraint that is zero at some solutions for all parameters, or -1
}

func newSearch(ctx context.Context, p problem, statement restate.Statement, random *rand.Rand, haveOne bool) *search {
	n := len(p.model.Unknowns)
	s := &search{problem: p, ctx: ctx, random: random, statement: statement, unknowns: n, cosines: restate.Cosines(p.model),
		limit: firstWork, deadline: 3 * firstWork, vanishing: -1, fewestLost: tape.Probes, forms: map[formsKey][][]*big.Int{}}
	if haveOne {
		s.limit, s.deadline = betterWork, betterWork
	}
	s.surds = restate.Surds(p.model)
	t := tape.New(len(p.habits), s.squares(), random)
	t.DrawProbes(p.habits, rand.New(rand.NewPCG(1, 2)))
	s.ring = newRing(t, paramValues(t, p.inputs), n+len(p.nonZero)+1, random)
	return s
}

func (s *search) squares() (squares []*big.Int) {
	for _, surd := range s.surds {
		squares = append(squares, surd.Square)
	}
	return squares
}

// spare is the variable for a separating linear form.
func (s *search) spare() int { return len(s.weights) - 1 }

func (s *search) run() {
	start := &state{search: s, values: make([]polynomial, len(s.weights)), free: only(s.spare()) - 1, guardLevels: tape.MaxBranches}
	start.system, start.pool = start.equations(slices.Concat(s.statement.Systems[0], s.zero)), start.equations(withQuotients(s.statement.Consequences, s.nonZero))
	for i, p := range s.nonZero {
		inverse := polynomial{{s.variable(s.unknowns + i), tape.One}}
		equation := s.newSum().add(s.plain(p), inverse).add(constant(tape.One), constant(tape.One.Neg())).total()
		start.system = append(start.system, start.derived(row{polynomial: equation}))
	}
	start.guards = append(start.guards, s.plain(s.statement.Scale).coefficient(0))
	for i, surd := range s.surds {
		start.assign([]int{surd.Var}, []polynomial{constant(s.Surds()[i])})
		start.degrees = append(start.degrees, 2)
	}
	for _, h := range s.statement.Points {
		start.addDistances(h)
	}
	start.explore()
}

// plain records a positive multiple of a polynomial in the model's unknowns and parameters.
func (s *search) plain(p poly.Poly) polynomial {
	return s.recorded(s.coefficients(p, s.unknowns), poly.Poly{})
}

func (s *search) done() bool {
	return s.ctx.Err() != nil || s.Work > s.deadline || s.towers >= maxTowers || s.vanishing >= 0 || s.failure != solved
}

func (s *search) reportBasis() bool {
	progress.Report(s.ctx, "recording an elimination", s.Work, s.Work+betterWork)
	return s.ctx.Err() == nil
}

// explore takes the linear steps that lose no special point, and then each other step in turn. Only if none of
// those leads to the end does it solve all that is left at once.
func (s *state) explore() {
	linear := s.linearSteps()
	for ; len(linear) > 0 && linear[0].lost == s.loss().Count(); linear = s.linearSteps() {
		linear[0].take(s)
	}
	if s.free == 0 {
		s.towers++
		s.finish()
		return
	}
	before := len(s.found)
	steps := append(linear, s.quadraticSteps()...)
	slices.SortStableFunc(steps, bySafety)
	for _, step := range steps {
		if s.done() || len(s.found) > before && s.towers == 0 || s.towers > 0 && step.lost > s.fewestLost {
			return
		}
		s.try(func(s *state) {
			if step.take(s) {
				s.explore()
			}
		})
	}
	if len(s.found) > before || s.done() {
		return
	}
	s.try(func(s *state) {
		if s.eliminateLinear() {
			s.explore()
		}
	})
	if len(s.found) == before {
		s.exploreBlocks()
	} else if len(s.angles()) > 0 { // a linear equation may have broken up an angle, which these need whole
		s.exploreDeterminants()
	}
}

// attempt tries one way to solve a block, within the budget.
func (s *state) attempt(solve func(*state) outcome) (result outcome) {
	if s.done() {
		return stuck
	}
	s.limit = min(s.deadline, s.Work+firstWork)
	s.try(func(s *state) {
		if result = solve(s); result == solved {
			s.finish()
		} else if result == empty {
			s.keep(plan{Tape: s.Tape, guards: s.guards, barren: true}, nil, []int{0})
		}
	})
	return result
}

// exploreDeterminants tries the eliminations that need no division.
func (s *state) exploreDeterminants() {
	groups := s.groups()
	for _, last := range groups {
		// attempt tries again with the last angle's tangent askew, if special points have a root at 0 or half a turn.
		attempt := func(solve func(*state) outcome) {
			s.rootAtEnd = false
			if s.attempt(solve); s.rootAtEnd && s.isAngle(last.list()[0]) {
				s.attempt(func(s *state) outcome {
					s.askew = last
					return solve(s)
				})
			}
		}
		if rest := s.free &^ last; rest != 0 && len(rest.list()) < maxLaplace {
			attempt(func(s *state) outcome { return s.solveByCramer(rest, last) })
		}
		if len(s.angles()) == 0 && len(groups) > 1 && len(groups) < maxLaplace {
			attempt(func(s *state) outcome { return s.solveByHiding(last.list()[0]) })
		}
		for _, angle := range groups {
			if len(groups) > 3 || angle == last || !s.isAngle(angle.list()[0]) {
				continue
			}
			if attempt(func(s *state) outcome { return s.solveByLength(angle, last) }); len(groups) == 3 {
				attempt(func(s *state) outcome { return s.solveByCramer(angle, last) })
			}
		}
		if len(groups) < maxLaplace && len(s.free.list()) > 1 {
			attempt(func(s *state) outcome { return s.solveByResultants(last.list()[0]) })
		}
	}
}

func (s *state) exploreBlocks() {
	before := len(s.found)
	s.exploreDeterminants()
	for _, turn := range []int{2, 0, 1} { // which of the half's angles gives the root
		for _, h := range s.statement.Halves {
			s.attempt(func(s *state) outcome { return s.solveByHalves(h, h.Larger[turn%len(h.Larger)]) })
		}
	}
	if s.exploreBases(before) != repeated {
		return
	}
	s.try(func(s *state) {
		if s.addRadical() {
			s.exploreBases(before)
		}
	})
}

// exploreBases tries the roots of each variable in turn. If nothing was found since before, it then tries
// those of a linear form, and returns how that ended.
func (s *state) exploreBases(before int) outcome {
	vars := s.free.list()
	lasts := slices.Clone(vars)
	slices.Reverse(lasts)
	slices.SortStableFunc(lasts, func(a, b int) int { return len(s.boundsOn(b)) - len(s.boundsOn(a)) })
	for i, last := range lasts {
		result := s.attempt(func(s *state) outcome { return s.solveBlock(s.remaining(), withLast(vars, last)) })
		if (result == infinite || result == tooMany) && len(s.found) == 0 {
			s.failure = result
		}
		if result != solved && result != repeated {
			return result
		}
		if i >= 3 && len(s.found) == 0 {
			break
		}
	}
	if len(s.found) > before {
		return solved
	}
	return s.attempt(func(s *state) outcome {
		form := polynomial{{s.variable(s.spare()), tape.One}}
		for i, v := range vars {
			form = append(form, term{s.variable(v), s.Rat(big.NewRat(int64(37+i*i*14+i*5)%101-50, 64+int64(i)))})
		}
		form = slices.DeleteFunc(form, func(t term) bool { return t.coef == tape.Zero })
		return s.solveBlock(append(s.remaining(), row{polynomial: form}), append(slices.Clone(vars), s.spare()))
	})
}

func withLast(vars []int, last int) []int {
	return append(slices.DeleteFunc(slices.Clone(vars), func(v int) bool { return v == last }), last)
}

// finish checks that every branch solves the system, and adds the tests.
func (s *state) finish() {
	solves := false
	s.try(func(s *state) { solves = len(s.remaining()) == 0 })
	if !solves {
		return
	}
	values := make([]tape.Value, s.unknowns)
	for v := range values {
		values[v] = s.valueOf(polynomial{{s.variable(v), tape.One}})
	}
	for _, sum := range slices.Backward(s.statement.Sums) {
		c, d, cos, sin := values[sum.Angle], values[sum.Angle+1], values[sum.Other], values[sum.Other+1]
		if sum.Difference {
			sin = sin.Neg()
		}
		values[sum.Angle], values[sum.Angle+1] = s.Dot(product(c, cos), product(d, sin)), s.Dot(product(d, cos), product(c.Neg(), sin))
	}
	p := plan{Tape: s.Tape, guards: s.guards, witnesses: s.witnesses}
	if s.eliminant == nil {
		s.keepTested(p, values, nil)
		return
	}
	bounds := s.boundsOn(s.eliminated)
	if s.squared {
		bounds = []bound{{constraint: -1, at: new(big.Rat), signs: poly.Zero | poly.Positive}}
	}
	cut, elsewhere := s.inPieces(p, bounds), []bound{{at: oddPlace, signs: poly.Negative | poly.Positive}}
	if slices.ContainsFunc(cut.ends(), func(v tape.Value) bool { return !s.IsUnit(v) }) { // a cut is always a root
		s.keepTested(s.inPieces(p, elsewhere), values, nil)
		return
	}
	if !s.keepTested(cut, values, bounds) || len(bounds) > 0 {
		return
	}
	// The line was cut at 0 for no reason.
	if s.eliminated == s.spare() {
		s.rootAtEnd = s.lostAt(s.loss(), cut.ends()) != s.loss()
	} else if moved := s.inPieces(p, elsewhere); s.lostBy(moved, values).Count() < s.lostBy(cut, values).Count() {
		s.keepTested(moved, values, nil)
	}
}

// keepTested adds a test for each constraint that is not among the bounds. It reports whether the plan was
// kept, and is short enough to be tried at the special points.
func (s *state) keepTested(p plan, values []tape.Value, bounds []bound) (probed bool) {
	images := make([]polynomial, s.unknowns)
	for v, value := range values {
		images[v] = constant(value)
	}
	for i, c := range s.constraints {
		if slices.ContainsFunc(bounds, func(b bound) bool { return b.constraint == i }) {
			continue
		}
		switch v := s.substitute(s.plain(c.Poly), only(s.unknowns)-1, images).coefficient(0); {
		case s.Const(v) != nil:
			p.barren = p.barren || !c.Signs.Has(s.Const(v).Sign())
		case slices.Contains(s.Surds(), v) && c.Signs.Has(1) && !c.Signs.Has(-1): // a plan takes only positive surds
		case !s.IsUnit(v):
			s.vanishing = i
			return false
		default:
			p.tests = append(p.tests, test{v, c.Signs})
		}
	}
	// Isolating its roots shows that the eliminant is not zero, but complex and dead branches never get that far.
	if s.eliminant != nil && (s.Node(s.eliminantRoot()).Level > 1 || s.Node(s.eliminantRoot()).Surds != 0 || p.barren || slices.ContainsFunc(p.tests, func(t test) bool { return s.Node(t.value).Level == 0 })) {
		p.guards = append(slices.Clip(p.guards), s.eliminant[len(s.eliminant)-1])
	}
	return s.keep(p, values, s.degrees)
}

func (s *state) eliminantRoot() tape.Value {
	for level := 1; ; level++ {
		if root, radicand := s.RootOf(level); radicand == tape.Zero {
			return root
		}
	}
}

func (s *state) keep(p plan, unknowns []tape.Value, degrees []int) (probed bool) {
	part := program.Part{Count: p.compile(nil), Solve: p.compile(unknowns), Degrees: slices.Clone(degrees)}
	if part.Count.Terms() > maxTerms {
		return false
	}
	if part.Solve.Terms() < program.MaxLineTerms && !p.barren {
		if p.corrections = s.newton(unknowns); p.corrections != nil {
			part.Corrected = p.compile(unknowns)
		}
	}
	if len(s.found) == 0 {
		s.deadline = min(s.deadline, s.Work+betterWork)
	}
	lost := tape.Probes
	if probed = part.Solve.Terms() <= maxProbedTerms; probed {
		lost = s.lostBy(p, unknowns).Count()
	}
	s.found, s.fewestLost = append(s.found, candidate{part, lost}), min(s.fewestLost, s.loss().Count())
	return probed
}
