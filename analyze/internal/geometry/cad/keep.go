package cad

import (
	"context"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/resultant"
	"github.com/rootgen/rootgen/analyze/internal/arithmetic/zp"
	"github.com/rootgen/rootgen/analyze/internal/support/checkpoint"
	"github.com/rootgen/rootgen/analyze/poly"
)

// A request is what is wanted of one shadow, as seen on a line.
type request struct {
	shadow  resultant.Shadow
	offers  []zp.Part // all its parts
	needs   []zp.Part // what is new in them
	surplus bool      // whether the parts with those powers hold more
}

func (r request) powers() (powers []int) {
	for _, part := range r.needs {
		powers = append(powers, part.Power)
	}
	return powers
}

// keep returns the factors of the projection that divide, on the line, what is wanted of each entry of own.onLine.
func (s step) keep(ctx context.Context, line resultant.Line, own sketch, wanted []zp.Poly) ([]poly.Poly, error) {
	plain, requests, err := s.plan(ctx, line, own, wanted)
	if err != nil {
		return nil, err
	}
	computed, err := s.serve(ctx, line, requests)
	return append(plain, computed...), err
}

// plan returns the wanted factors that are known already, and requests for the others. Each comes from
// the cheapest shadow that has it, or from one that must be computed anyway.
func (s step) plan(ctx context.Context, line resultant.Line, own sketch, wanted []zp.Poly) ([]poly.Poly, []request, error) {
	covered := rootSet{field: line.Field}
	var kept []poly.Poly
	for i, p := range own.plain {
		if covered.add(wanted[i]).Degree() > 0 {
			kept = append(kept, p)
		}
	}
	wanted = wanted[len(own.plain):]
	var requests []request
	for i, parts := range own.parts {
		r := request{shadow: own.shadows[i], offers: own.all[i]}
		for k, part := range parts {
			if fresh := covered.add(wanted[k]); fresh.Degree() > 0 {
				r.needs, r.surplus = append(r.needs, zp.Part{Poly: fresh, Power: part.Power}), r.surplus || fresh.Degree() < part.Poly.Degree()
			}
			if err := ctx.Err(); err != nil {
				return nil, nil, err
			}
		}
		if err := s.budget.spend(partsCost(r.needs, s.varsLeft)); err != nil {
			return nil, nil, err
		}
		if wanted = wanted[len(parts):]; r.needs != nil {
			requests = append(requests, r)
		}
	}
	return kept, merged(requests), nil
}

// serve returns the factors that requests need.
func (s step) serve(ctx context.Context, line resultant.Line, requests []request) ([]poly.Poly, error) {
	f := line.Field
	shadows, results := make([]resultant.Shadow, len(requests)), make([][]poly.Poly, len(requests))
	for i, r := range requests {
		shadows[i] = r.shadow
	}
	err := s.each(ctx, "projecting", shadows, func(i int) error {
		r := requests[i]
		job, product := partsJob{Shadow: r.shadow, Powers: r.powers(), Factor: s.varsLeft > 1, FactorSmall: r.surplus}, zp.Poly{1}
		for _, part := range r.needs {
			product = f.PolyMul(product, part.Poly)
		}
		factors, err := checkpoint.Do(ctx, "parts", job, func() ([]poly.Poly, error) { return job.run(ctx) })
		results[i] = slices.DeleteFunc(factors, func(p poly.Poly) bool { return r.surplus && f.GCD(product, line.Restrict(p)).Degree() < 1 })
		return err
	})
	return slices.Concat(results...), err
}

// merged drops each request that a later one can serve on the way.
func merged(requests []request) (left []request) {
	for i, r := range requests {
		served := false
		for j := i + 1; j < len(requests) && !served; j++ {
			served = requests[j].takeOver(r.needs)
		}
		if !served {
			left = append(left, r)
		}
	}
	return left
}

// takeOver adds needs to r's own, if each is one of its parts. One of a higher degree than all its own would
// probably take more primes, and is refused.
func (r *request) takeOver(needs []zp.Part) bool {
	highest, all := 0, slices.Clone(r.needs)
	for _, own := range r.needs {
		highest = max(highest, own.Poly.Degree())
	}
	for _, need := range needs {
		at := slices.IndexFunc(r.offers, func(offer zp.Part) bool { return slices.Equal(offer.Poly, need.Poly) })
		if at < 0 || need.Poly.Degree() > highest {
			return false
		}
		all = append(all, r.offers[at])
	}
	r.needs = all
	return true
}

// A partsJob computes some square-free parts of a shadow.
type partsJob struct {
	Shadow      resultant.Shadow
	Powers      []int
	Factor      bool // there is no need to once a single variable is left,
	FactorSmall bool // but it is then a cheap way to shed unwanted roots
}

const smallDegree = 200

func (j partsJob) run(ctx context.Context) ([]poly.Poly, error) {
	parts, err := j.Shadow.Parts(ctx, j.Powers)
	if err != nil {
		return nil, err
	}
	split, whole := partition(parts, func(p poly.Poly) bool { return j.Factor || j.FactorSmall && p.TotalDegree() <= smallDegree })
	factors, err := irreducibles(ctx, split)
	return append(factors, whole...), err
}
