// Package groebner computes reduced Gröbner bases over the rationals, by F4 modulo word-sized primes.
//
// One prime learns which rows of which matrices matter, further primes replay only those, and the
// Chinese remainder theorem and rational reconstruction lift the result. It is accepted once it agrees
// with a full, separate run modulo a prime that had no part in it. The primes are drawn from a hash of
// the input, so the result is repeatable and yet no input can be written to make them unlucky.
package groebner

import (
	"context"
	"errors"
	"math/big"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/rootgen/rootgen/analyze/internal/zp"
	"github.com/rootgen/rootgen/analyze/poly"
)

// ErrTooLarge says that a matrix of F4 would have more entries than allowed.
var ErrTooLarge = errors.New("the Gröbner basis is too large")

// maxEntries keeps the two runs of Basis within about 2 GiB.
const maxEntries = 1 << 27

// Basis returns the reduced Gröbner basis of the ideal of polys, by rising leading monomial.
// Its elements are primitive, with positive leading coefficients in the given order.
func Basis(ctx context.Context, polys []poly.Poly, order Order) ([]poly.Poly, error) {
	random := Random(polys)
	return basisFrom(ctx, polys, order, func() zp.Field { return zp.RandomPrime(random) })
}

// Leads returns the leading exponents of the reduced basis modulo one random prime, which are almost
// certainly those over the rationals. No matrix on the way may have more than limit entries.
func Leads(ctx context.Context, polys []poly.Poly, order Order, limit int) ([][]int, error) {
	polys = slices.DeleteFunc(slices.Clone(polys), poly.Poly.IsZero)
	random := Random(polys)
	t, _, err := learn(ctx, primeFor(polys, func() zp.Field { return zp.RandomPrime(random) }), polys, order, limit)
	if err != nil {
		return nil, err
	}
	leads := make([][]int, len(t.shape))
	for i, exps := range t.shape {
		leads[i] = exps[0]
	}
	return leads, nil
}

// primeFor returns the next prime that divides no coefficient.
func primeFor(polys []poly.Poly, nextPrime func() zp.Field) zp.Field {
	for {
		f := nextPrime()
		vanishes := func(t poly.Term) bool { return f.FromInt(t.Coef) == 0 }
		if !slices.ContainsFunc(polys, func(p poly.Poly) bool { return slices.ContainsFunc(p.Terms(), vanishes) }) {
			return f
		}
	}
}

// An image is the reduced basis modulo one prime.
type image struct {
	field  zp.Field
	trace  *trace
	values []uint64
}

func basisFrom(ctx context.Context, polys []poly.Poly, order Order, nextPrime func() zp.Field) ([]poly.Poly, error) {
	if polys = slices.DeleteFunc(slices.Clone(polys), poly.Poly.IsZero); len(polys) == 0 {
		return nil, nil
	}
	for {
		var first, witness image
		group, groupCtx := errgroup.WithContext(ctx)
		for _, im := range []*image{&first, &witness} {
			im.field = primeFor(polys, nextPrime)
			group.Go(func() (err error) {
				im.trace, im.values, err = learn(groupCtx, im.field, polys, order, maxEntries)
				return err
			})
		}
		if err := group.Wait(); err != nil {
			return nil, err
		}
		if first.trace.sameShape(witness.trace) {
			if basis, err := lift(ctx, first, witness, nextPrime); basis != nil || err != nil {
				return basis, err
			}
		}
	}
}

// lift replays the first image's trace until the reconstruction agrees with the witness.
// It returns nil if one of the two proves unlucky.
func lift(ctx context.Context, first, witness image, nextPrime func() zp.Field) ([]poly.Poly, error) {
	var crt zp.Lift
	crt.Add(first.field, first.values)
	used := map[uint64]bool{first.field.P: true, witness.field.P: true}
	shape := first.trace.shape
	basis := make([]poly.Poly, 0, len(shape))
	var refuted []*big.Int
	for offset, lucky, unlucky := 0, 1, 0; unlucky <= lucky+4; {
		for len(basis) < len(shape) {
			exps := shape[len(basis)]
			coefs := zp.Proportional(crt.Ints()[offset:offset+len(exps)], crt.Modulus())
			if coefs == nil {
				break
			}
			if !agrees(witness.field, coefs, witness.values[offset:]) {
				if slices.EqualFunc(coefs, refuted, func(a, b *big.Int) bool { return a.Cmp(b) == 0 }) {
					return nil, nil // more primes changed nothing
				}
				refuted = coefs
				break
			}
			terms := make([]poly.Term, len(exps))
			for k, exp := range exps {
				terms[k] = poly.Term{Coef: coefs[k], Exp: exp}
			}
			basis, offset = append(basis, poly.New(len(exps[0]), terms).Primitive()), offset+len(exps)
		}
		if len(basis) == len(shape) {
			return basis, nil
		}
		var images []image
		for len(images) < 2+lucky/4 {
			if f := nextPrime(); !used[f.P] {
				images, used[f.P] = append(images, image{field: f}), true
			}
		}
		var group errgroup.Group
		group.SetLimit(runtime.GOMAXPROCS(0))
		for i := range images {
			group.Go(func() (err error) {
				images[i].values, err = first.trace.replay(ctx, images[i].field)
				return err
			})
		}
		if err := group.Wait(); err != nil {
			return nil, err
		}
		for _, im := range images {
			if im.values == nil {
				unlucky++
				continue
			}
			crt.Add(im.field, im.values)
			lucky++
		}
	}
	return nil, nil
}

// agrees reports whether coefs, made monic, have the given residues.
func agrees(f zp.Field, coefs []*big.Int, monic []uint64) bool {
	lead := f.FromInt(coefs[0])
	for k, c := range coefs {
		if f.FromInt(c) != f.Mul(lead, monic[k]) {
			return false
		}
	}
	return lead != 0
}
