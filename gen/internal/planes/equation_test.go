package planes

import (
	"fmt"
	"strings"
	"testing"

	"github.com/rootgen/rootgen/analyze/poly"
)

func TestEquationsAsExactTests(t *testing.T) {
	for _, c := range []struct {
		a, b, constant int64
		want           string // empty if no test is worth making
	}{
		{1, 0, 0, "x0 == 0"},
		{0, 4, -3, "x1 == 0.75"},
		{1, -1, 0, "x0 == x1"},
		{1, 1, 0, "x0 == -x1"},
		{1, -2, 0, "zero(x0, -2 * x1)"},
		{7, -3, 5, "zero(-x0, 8 * x0, x1, -4 * x1, 5)"},
		{10, 0, -1, ""},       // no float is a tenth
		{3, 6, 1, ""},         // nor a third
		{0x55555, 1, 0, ""},   // too many digits
		{1, 0, 1<<53 + 1, ""}, // the constant is no float
	} {
		p := poly.Var(2, 0).Mul(poly.Int(2, c.a)).Add(poly.Var(2, 1).Mul(poly.Int(2, c.b))).Add(poly.Int(2, c.constant))
		got := ""
		if e, ok := newEquation(p); ok {
			got = e.Test(func(param int) string { return fmt.Sprint("x", param) }, func(x float64) string { return fmt.Sprint(x) },
				func(addends []string) string { return "zero(" + strings.Join(addends, ", ") + ")" })
		}
		if got != c.want {
			t.Errorf("%d x0 + %d x1 + %d = 0 gives %q, want %q", c.a, c.b, c.constant, got, c.want)
		}
	}
}
