package hermite_test

import (
	"errors"
	"reflect"
	"strings"
	"testing"

	"github.com/rootgen/rootgen/analyze/internal/hermite"
)

func TestEachPartOfABudget(t *testing.T) {
	m := corpusModel(t, "kuramoto3")
	if a, err := hermite.AnalyzeWithin(t.Context(), m, hermite.Moderate); err != nil || !reflect.DeepEqual(a, analysed(t, m)) {
		t.Errorf("a budget that suffices changes the analysis, or gives %v", err)
	}
	for _, c := range []struct {
		cause  string
		shrink func(*hermite.Budget)
	}{
		{"Gröbner basis", func(b *hermite.Budget) { b.Entries = 20 }},
		{"trace form", func(b *hermite.Budget) { b.Solutions = 5 }},
		{"trace form", func(b *hermite.Budget) { b.Products = 100 }},
		{"trace form", func(b *hermite.Budget) { b.Bytes = 100 }},
	} {
		budget := hermite.Moderate
		c.shrink(&budget)
		_, err := hermite.AnalyzeWithin(t.Context(), m, budget)
		if !errors.Is(err, hermite.ErrOverBudget) || !strings.Contains(err.Error(), "have 6 complex solutions, but their "+c.cause) {
			t.Errorf("%+v gives %v", budget, err)
		}
	}
}
