package gen

import (
	"math/big"
	"os"
	"slices"
	"testing"

	"github.com/rootgen/rootgen/analyze"
	"github.com/rootgen/rootgen/gen/internal/plan"
	"github.com/rootgen/rootgen/runtime"
)

func TestSparesProveMoreBoxes(t *testing.T) {
	if testing.Short() {
		t.Skip("derives a large model many times")
	}
	text, err := os.ReadFile("../analyze/testdata/corpus/large/fivepoint.rrc")
	if err != nil {
		t.Fatal(err)
	}
	m, err := analyze.Parse("fivepoint.rrc", text)
	if err != nil {
		t.Fatal(err)
	}
	result, err := analyze.AnalyzeBy(t.Context(), m, analyze.Unexpanded)
	if err != nil {
		t.Fatal(err)
	}
	const boxes, radius = 40, 0x1p-21
	codes := append(sparePrograms(t.Context(), result), result.Program.Encode(false).Text())
	solver, radii, proved := analyze.NewEvaluator(m), slices.Repeat([]float64{radius}, len(m.Params)), 0
	for k, centre := range plan.TypicalBox(m).Sample(boxes, 1) {
		corner := plan.Rationals(centre)
		for i, x := range corner {
			x.Add(x, big.NewRat(int64(1-2*((i*i+k)/3%2)), 1/radius))
		}
		want, err := solver.Count(corner)
		isProved := false
		for _, code := range codes {
			got, ok := runtime.Interpreter(code).CountWithin(centre, radii, result.Program.Digits)
			if isProved = isProved || ok; ok && (got != want || err != nil) {
				t.Errorf("the box at %v has the count %d, but a corner has %d, %v", centre, got, want, err)
			}
		}
		if isProved {
			proved++
		}
	}
	if proved < boxes*9/10 {
		t.Errorf("%d programs prove %d of %d boxes", len(codes), proved, boxes)
	}
}
