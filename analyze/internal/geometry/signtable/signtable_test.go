package signtable

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rootgen/rootgen/analyze/poly"
)

func TestRulesGiveEveryRowItsValue(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 100 {
		var rows []Row
		for range 1 + r.IntN(30) {
			row := Row{Signs: []poly.Signs{Of(r.IntN(3) - 1), Of(r.IntN(3) - 1), Of(r.IntN(3) - 1), Of(r.IntN(3) - 1)}, Value: r.IntN(3)}
			if more := append(rows, row); Conflicts(more) == nil {
				rows = more
			}
		}
		for _, rules := range [][]Rule{Rules(rows), Rules(WithFewColumns(rows))} {
			for _, row := range rows {
				var values []int
				for _, rule := range rules {
					if slices.EqualFunc(rule.Signs, row.Signs, func(allowed, sign poly.Signs) bool { return allowed&sign != 0 }) {
						values = append(values, rule.Value)
					}
				}
				if !slices.Equal(slices.Compact(values), []int{row.Value}) {
					t.Fatalf("the rules %v give %v for %v", rules, values, row)
				}
			}
		}
	}
}

func TestRulesDropWhatDoesNotMatter(t *testing.T) {
	var rows []Row
	for a := -1; a <= 1; a++ {
		for b := -1; b <= 1; b++ {
			rows = append(rows, Row{[]poly.Signs{Of(a), Of(b)}, b * b})
		}
	}
	rules := Rules(rows)
	if len(rules) != 2 || !slices.Equal(rules[0].Signs, []poly.Signs{Always, poly.Negative | poly.Positive}) {
		t.Errorf("got %v, want b != 0 and b = 0", rules)
	}
}
