package classify

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rootgen/rootgen/analyze/internal/hermite"
	"github.com/rootgen/rootgen/analyze/internal/model"
)

// Small integers are often zeros of minors.
func TestMinorsGiveTheSignaturesThatEliminationDoes(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, equation := range []string{"x^4 + a*x^2 + b*x + c", "x^5 + a*x^3 + b*x + c", "a*x^3 + b*x^2 - c"} {
		m, err := model.Parse("test.rrc", []byte("vars x\nparams a, b, c\nx > b\n0 = "+equation))
		if err != nil {
			t.Fatal(err)
		}
		a, err := hermite.Analyze(t.Context(), m)
		if err != nil {
			t.Fatal(err)
		}
		table, _, err := noMinors(a).expand(t.Context(), a, true, largestTerms)
		if err != nil {
			t.Fatal(err)
		}
		var quick shortcut
		quick.expect(t.Context(), shortcutFrom, a, table)
		plain, decided := newGauge(m, a), 0
		for range 300 {
			point := []*big.Rat{big.NewRat(random.Int64N(13)-9, 1), big.NewRat(random.Int64N(9)-4, 1), big.NewRat(random.Int64N(9)-4, 2)}
			if got, ok := quick.signatures(point); ok {
				if want, regular := plain.signaturesAt(point); !regular || !slices.Equal(got, want) {
					t.Fatalf("%s at %v: minors give %v, and elimination %v", equation, point, got, want)
				}
				decided++
			}
		}
		if decided < 100 {
			t.Errorf("%s: minors decide only %d points", equation, decided)
		}
	}
}
