package line

import (
	"math/bits"
	"strings"

	"github.com/rootgen/rootgen/analyze/program"
)

func (p *printer) estimates(operands []program.Operand) string {
	var list []string
	for _, a := range operands {
		list = append(list, p.estimate(a))
	}
	return strings.Join(list, ", ")
}

func (p *printer) isolate(pieces []program.Piece, rootsWanted bool) {
	degree := len(pieces[0].Coeffs) - 1
	if p.inThePlane {
		p.emit("var scratch [%d]estimate\nvar discs [%d]disc", degree+1, degree)
		p.emit("if !complexRoots([]estimate{%s}, scratch[:], discs[:]) %s", p.estimates(pieces[0].Coeffs), decline)
		return
	}
	scratch := (bits.Len(uint(degree)) + 1) * (degree + 1)
	if !rootsWanted {
		p.emit("var scratch [%d]estimate\nisolated := 0", scratch)
		for _, piece := range pieces {
			p.emit("if n, ok := positiveRoots([]estimate{%s}, scratch[:], nil); ok {\nisolated += n\n} else %s", p.estimates(piece.Coeffs), decline)
		}
		return
	}
	p.emit("roots, ok := make([]estimate, 0, %d), false", degree)
	last := pieces[len(pieces)-1]
	if bothSides := len(pieces) == 2 && p.mirrors(pieces[0].Coeffs, last.Coeffs) && p.mirrors(pieces[0].Map[:], last.Map[:]); (degree == 3 || degree == 4) && (bothSides || len(pieces) == 1) {
		p.emit("if roots, ok = appendFewRoots(roots, &[5]estimate{%s}, %d,\n&[4]estimate{%s}, %t); !ok {\nroots = roots[:0]", p.estimates(last.Coeffs), degree, p.estimates(last.Map[:]), bothSides)
		defer p.emit("}")
	}
	p.emit("var scratch [%d]estimate\nvar brackets [%d]bracket", scratch, degree)
	for _, piece := range pieces {
		p.emit("if roots, ok = appendRoots(roots, []estimate{%s},\n&[4]estimate{%s}, scratch[:], brackets[:]); !ok %s", p.estimates(piece.Coeffs), p.estimates(piece.Map[:]), decline)
	}
}

// mirrors reports whether two lists differ just in the signs of their odd entries, as when u becomes -u.
func (p *printer) mirrors(left, right []program.Operand) bool {
	for i, a := range left {
		if b := right[i]; a.Value != b.Value || !p.zeros[a.Value] && (a.Negated != b.Negated) != (i%2 == 1) {
			return false
		}
	}
	return true
}
