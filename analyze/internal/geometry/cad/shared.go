package cad

import (
	"context"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/zp"
	"github.com/rootgen/rootgen/analyze/internal/support/parallel"
)

// treeDegree is about the largest product that is formed at once. It keeps each step within seconds.
const treeDegree = 1 << 18

// shared returns the gcd of each of own with the product of theirs. Trees of products and remainders
// do that in far fewer steps than there are pairs.
func shared(ctx context.Context, f zp.Field, own, theirs []zp.Poly, degree int) ([]zp.Poly, error) {
	ownRuns, theirRuns := runs(own, degree), runs(theirs, degree)
	products, err := parallel.Map(ctx, len(theirRuns), func(i int) (zp.Poly, error) { return newTree(f, theirRuns[i]).product, nil })
	if err != nil {
		return nil, err
	}
	gcds, err := parallel.Map(ctx, len(ownRuns), func(i int) ([]zp.Poly, error) {
		t, all := newTree(f, ownRuns[i]), zp.Poly{1}
		for _, p := range products {
			if all = f.Rem(f.PolyMul(all, p), t.product); ctx.Err() != nil {
				return nil, ctx.Err()
			}
		}
		return t.appendGCDs(nil, f, all), nil
	})
	return slices.Concat(gcds...), err
}

// runs cuts a list wherever the degrees have added up to the given one.
func runs(list []zp.Poly, degree int) (all [][]zp.Poly) {
	start, sum := 0, 0
	for i, p := range list {
		if sum += p.Degree(); sum >= degree || i == len(list)-1 {
			all, start, sum = append(all, list[start:i+1]), i+1, 0
		}
	}
	return all
}

// A tree holds a product of polynomials, and those of each half of them.
type tree struct {
	product     zp.Poly
	left, right *tree
}

func newTree(f zp.Field, list []zp.Poly) *tree {
	if len(list) == 1 {
		return &tree{product: list[0]}
	}
	left, right := newTree(f, list[:len(list)/2]), newTree(f, list[len(list)/2:])
	return &tree{f.PolyMul(left.product, right.product), left, right}
}

// appendGCDs appends that of p with each leaf.
func (t *tree) appendGCDs(gcds []zp.Poly, f zp.Field, p zp.Poly) []zp.Poly {
	if p = f.Rem(p, t.product); t.left == nil {
		return append(gcds, f.GCD(t.product, p))
	}
	return t.right.appendGCDs(t.left.appendGCDs(gcds, f, p), f, p)
}
