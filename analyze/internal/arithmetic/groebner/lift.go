package groebner

import (
	"context"
	"math/big"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/zp"
	"github.com/rootgen/rootgen/analyze/internal/support/parallel"
)

// An image is a task's result modulo one prime.
type image struct {
	field   zp.Field
	trace   *trace
	vectors [][]uint64
}

// solve returns a task's vectors over the rationals, each times a positive integer.
func (t task) solve(ctx context.Context, nextPrime func() zp.Field) (*trace, [][]*big.Int, error) {
	for {
		runs := []image{{field: primeFor(t.polys, nextPrime)}, {field: primeFor(t.polys, nextPrime)}}
		meters := []*meter{{}, nil} // the two runs take the same steps
		err := parallel.Each(ctx, len(runs), func(i int) (err error) {
			runs[i].trace, runs[i].vectors, err = t.learn(ctx, runs[i].field, meters[i])
			return err
		})
		if err != nil {
			return nil, nil, err
		}
		if t.coordinates != nil && (runs[0].vectors == nil || runs[1].vectors == nil) {
			return nil, nil, ErrNotSimple
		}
		if runs[0].trace.sameShape(runs[1].trace) {
			if vectors, ok, err := lift(ctx, runs[0], runs[1], nextPrime, meters[0]); ok || err != nil {
				return runs[0].trace, vectors, err
			}
		}
	}
}

// lift replays the first image's trace until the reconstruction agrees with the witness.
// It fails if one of the two proves unlucky.
func lift(ctx context.Context, first, witness image, nextPrime func() zp.Field, meter *meter) ([][]*big.Int, bool, error) {
	lifts, used := make([]zp.Lift, len(first.vectors)), map[uint64]bool{first.field.P: true, witness.field.P: true}
	var done [][]*big.Int
	var refuted []*big.Int
	for images, lucky, unlucky := []image{first}, 0, 0; unlucky <= lucky+4; {
		before := len(images)
		images = slices.DeleteFunc(images, func(im image) bool { return im.vectors == nil && len(lifts) > 0 })
		lucky, unlucky = lucky+len(images), unlucky+before-len(images)
		err := parallel.Each(ctx, len(lifts)-len(done), func(i int) error {
			for k := 0; k < len(images) && ctx.Err() == nil; k++ {
				lifts[len(done)+i].Add(images[k].field, images[k].vectors[len(done)+i])
			}
			return nil
		})
		if err != nil {
			return nil, false, err
		}
		for i := len(done); i < len(lifts) && len(images) > 0; i++ {
			coefs := zp.Proportional(lifts[i].Ints(), lifts[i].Modulus())
			if coefs == nil {
				break
			}
			if !agrees(witness.field, coefs, witness.vectors[i]) {
				if slices.EqualFunc(coefs, refuted, func(a, b *big.Int) bool { return a.Cmp(b) == 0 }) {
					return nil, false, nil // more primes changed nothing
				}
				refuted = coefs
				break
			}
			done = append(done, coefs)
		}
		meter.lifted(ctx, first.trace, lucky, len(done), len(lifts))
		if len(done) == len(lifts) {
			return done, true, nil
		}
		for images = nil; len(images) < 2+lucky/8; {
			if f := nextPrime(); !used[f.P] {
				images, used[f.P] = append(images, image{field: f}), true
			}
		}
		err = parallel.Each(ctx, len(images), func(i int) (err error) {
			images[i].vectors, err = first.trace.replay(ctx, images[i].field)
			return err
		})
		if err != nil {
			return nil, false, err
		}
	}
	return nil, false, nil
}

// agrees reports whether coefs, over the first of them, have the given residues.
func agrees(f zp.Field, coefs []*big.Int, residues []uint64) bool {
	lead := f.FromInt(coefs[0])
	for k, c := range coefs {
		if f.FromInt(c) != f.Mul(lead, residues[k]) {
			return false
		}
	}
	return lead != 0
}
