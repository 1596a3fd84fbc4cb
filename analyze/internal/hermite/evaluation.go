package hermite

import (
	"math/big"
	"math/bits"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/zp"
	"github.com/rootgen/rootgen/analyze/poly"
)

// An evaluation is a plan for the values of several polynomials modulo a prime, one variable at a time,
// so that points which differ only in their last coordinates share most of the work.
type evaluation struct {
	coefs  []*big.Int
	stages []stage
}

// A stage puts in one variable. Each of its results is a sum of consecutive inputs times powers.
type stage struct {
	exps   []int32 // of each input
	ends   []int32 // of each result's inputs
	degree int
}

func newEvaluation(vars int, polys []poly.Poly) *evaluation {
	type item struct {
		owner int
		exp   []int
	}
	plan := new(evaluation)
	var items []item
	for i, p := range polys {
		terms := slices.Clone(p.Terms())
		if p.IsZero() {
			terms = []poly.Term{{Coef: new(big.Int), Exp: make([]int, vars)}}
		}
		slices.SortFunc(terms, func(a, b poly.Term) int {
			for v := vars - 1; v >= 0; v-- {
				if a.Exp[v] != b.Exp[v] {
					return a.Exp[v] - b.Exp[v]
				}
			}
			return 0
		})
		for _, t := range terms {
			plan.coefs, items = append(plan.coefs, t.Coef), append(items, item{i, t.Exp})
		}
	}
	for v := range vars {
		var s stage
		var next []item
		for k, it := range items {
			s.exps, s.degree = append(s.exps, int32(it.exp[v])), max(s.degree, it.exp[v])
			if k+1 == len(items) || items[k+1].owner != it.owner || !slices.Equal(items[k+1].exp[v+1:], it.exp[v+1:]) {
				s.ends, next = append(s.ends, int32(k+1)), append(next, it)
			}
		}
		plan.stages, items = append(plan.stages, s), next
	}
	return plan
}

// An evaluator follows a plan modulo one prime, on one goroutine.
type evaluator struct {
	*evaluation
	field  zp.Field
	levels [][]uint64 // level v has the first v variables put in
	powers []uint64
	result []uint64
}

func (plan *evaluation) modulo(f zp.Field) *evaluator {
	coefs := make([]uint64, len(plan.coefs))
	for k, c := range plan.coefs {
		coefs[k] = f.FromInt(c)
	}
	return (&evaluator{evaluation: plan, field: f, levels: [][]uint64{coefs}}).fresh()
}

// fresh returns an evaluator for another goroutine.
func (e *evaluator) fresh() *evaluator {
	other := &evaluator{evaluation: e.evaluation, field: e.field, levels: [][]uint64{e.levels[0]}}
	for _, s := range e.stages {
		other.levels = append(other.levels, make([]uint64, len(s.ends)))
	}
	return other
}

// set gives variable v a value. The later variables must be set again after it.
func (e *evaluator) set(v int, x uint64) {
	f, s, in := e.field, e.stages[v], e.levels[v]
	e.powers = append(e.powers[:0], 1)
	for k := range s.degree {
		e.powers = append(e.powers, f.Mul(e.powers[k], x))
	}
	k := int32(0)
	for i, end := range s.ends {
		var hi, lo uint64
		for ; k < end; k++ {
			h, l := bits.Mul64(in[k], e.powers[s.exps[k]])
			var carry uint64
			lo, carry = bits.Add64(lo, l, 0)
			hi += h + carry
			hi = min(hi, hi-f.P)
		}
		e.levels[v+1][i] = f.Reduce(hi, lo)
	}
}

// values returns each polynomial's value, in memory that is the caller's until the next call.
func (e *evaluator) values() []uint64 {
	e.result = append(e.result[:0], e.levels[len(e.stages)]...)
	return e.result
}
