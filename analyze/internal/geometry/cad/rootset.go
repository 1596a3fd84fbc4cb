package cad

import "github.com/rootgen/rootgen/analyze/internal/arithmetic/zp"

// A rootSet is a product of pairwise coprime square-free polynomials modulo a prime.
type rootSet struct {
	field  zp.Field
	chunks []zp.Poly // of moderate degree, so that adding a small factor is cheap
}

// common returns the roots of the square-free p that are in the set.
func (r *rootSet) common(p zp.Poly) zp.Poly {
	f, product := r.field, zp.Poly{1}
	for _, chunk := range r.chunks {
		product = f.Rem(f.PolyMul(product, f.Rem(chunk, p)), p)
	}
	return f.GCD(p, product)
}

// add takes in the roots of the square-free p, and returns those that are new.
func (r *rootSet) add(p zp.Poly) zp.Poly {
	if p.Degree() < 1 {
		return p
	}
	fresh := r.field.Quo(p, r.common(p))
	if last := len(r.chunks) - 1; last >= 0 && len(r.chunks[last]) < 4096 {
		r.chunks[last] = r.field.PolyMul(r.chunks[last], fresh)
	} else {
		r.chunks = append(r.chunks, fresh)
	}
	return fresh
}
