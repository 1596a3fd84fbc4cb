package gotarget

import (
	"strings"
	"testing"

	"github.com/rootgen/rootgen/analyze"
)

func TestEveryFunctionOfTheParametersGetsAngles(t *testing.T) {
	m, err := analyze.Parse("m.rrc", []byte("vars x\nparams ok, from\nx^2 = ok*sin(from)"))
	if err != nil {
		t.Fatal(err)
	}
	files := map[string][]byte{"solve.go": []byte(`package m

// Follow follows.
func Follow(dst []Solution, from *Solution, step, a, b, c float64) (s Solution, ok bool) { return Follow(dst, from, step, a, b, c) }

func Name(a, b float64) string { return "" }
`)}
	if err := (AngleLayer{Package: "m", Inputs: m.Inputs, Inner: len(m.Params)}).Wrap(files); err != nil {
		t.Fatal(err)
	}
	all := string(files["solve.go"]) + string(files["angles.go"])
	for _, want := range []string{
		"// Follow follows.\nfunc Follow(dst []Solution, from *Solution, step, ok_, from_ float64) (s Solution, ok bool) {",
		"fromCos, fromSin := rgHalfAngle(from_)\n\treturn rgInnerFollow(dst, from, step, ok_, fromCos, fromSin)",
		"return rgInnerFollow(dst, from, step, a, b, c)",
		"func Name(a, b float64)",
	} {
		if !strings.Contains(all, want) {
			t.Errorf("the files lack %q:\n%s", want, all)
		}
	}
}
