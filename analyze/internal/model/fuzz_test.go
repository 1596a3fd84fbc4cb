package model

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rootgen/rootgen/analyze/internal/models/syntax"
	"github.com/rootgen/rootgen/analyze/poly"
)

// FuzzParse checks that any bytes give a located error or a well-formed model, and that printing
// the model and parsing it again gives the same one. Its seeds are the tests' texts and the corpus.
func FuzzParse(f *testing.F) {
	for _, c := range meanings {
		f.Add(withHeader(c.text))
	}
	for _, c := range refusals {
		f.Add(withHeader(c.text))
	}
	for _, path := range slices.Concat(corpusFiles(f, "*.rrc"), corpusFiles(f, "typed/*"), corpusFiles(f, "language/*.rrc")) {
		f.Add(readFile(f, path))
	}
	f.Add([]byte("angles q, r\nparams x, y, z, t\n(dh(q, 1, 2, 90 deg)*dh(r, 0, 1, t))*[0; 0; 0; 1] = pose(x, y, z, 1, 0, 0, 1)*[1; 0; 0; 1]"))
	located := regexp.MustCompile(`^m\.rrc:[1-9]\d*:[1-9]\d*: `)
	f.Fuzz(func(t *testing.T, data []byte) {
		m, err := Parse("m.rrc", data)
		if err != nil {
			if !located.MatchString(err.Error()) || strings.Contains(err.Error(), "%!") && !strings.Contains(syntax.Decode(data), "%!") {
				t.Fatalf("a malformed error: %v", err)
			}
			return
		}
		checkInvariants(t, m)
		printed := syntax.Print(syntax.Parse(&syntax.Source{Text: m.Text}))
		for _, text := range []string{m.Text, printed} {
			again, err := Parse("m.rrc", []byte(text))
			if err != nil {
				t.Fatalf("%q does not parse: %v", text, err)
			}
			if got, want := essence(again), essence(m); got != want {
				t.Fatalf("%q is another model:\n got %s\nwant %s", text, got, want)
			}
		}
	})
}

// essence is all of a model but its text and the places in that.
func essence(m *Model) string {
	return fmt.Sprint(ownNames(m), m.Params, describe(m, ownNames(m)))
}

func checkInvariants(t *testing.T, m *Model) {
	check := func(p poly.Poly, unknowns int) {
		if p.Vars() != unknowns+len(m.Params) || p.IsZero() || !p.Equal(p.Normal()) || unknowns > 0 && !p.UsesFirst(unknowns) {
			t.Fatalf("%v does not belong among polynomials in %d unknowns", p, unknowns)
		}
	}
	for _, p := range m.Equations {
		check(p, len(m.Unknowns))
	}
	for _, c := range m.Constraints {
		check(c.Poly, len(m.Unknowns))
	}
	for _, c := range append(m.Conditions, m.Assumptions...) {
		check(c.Poly, 0)
	}
	for _, p := range m.Params {
		if p.Lo.Cmp(p.Hi) >= 0 {
			t.Fatalf("the typical range of %s is %v to %v", p.Name, p.Lo, p.Hi)
		}
	}
}
