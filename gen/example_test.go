package gen_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/rootgen/rootgen/analyze"
	"github.com/rootgen/rootgen/gen"
)

func ExampleGenerate() {
	ctx := context.Background()
	model, err := analyze.Parse("roots.rrc", []byte("vars x\nparams b, c\nx^2 + b*x + c = 0\n"))
	if err != nil {
		log.Fatal(err)
	}
	result, err := analyze.Analyze(ctx, model)
	if err != nil {
		log.Fatal(err)
	}
	output, err := gen.Generate(ctx, result, gen.Options{Package: "roots"})
	if err != nil {
		log.Fatal(err)
	}
	for line := range strings.Lines(string(output.Files["count.go"])) {
		if strings.HasPrefix(line, "func ") {
			fmt.Println(strings.TrimSuffix(line, " {\n"))
		}
	}
	// Output:
	// func Count(b, c float64) (int, error)
	// func CountFast(b, c float64) (int, bool)
	// func CountRat(b, c *big.Rat) (int, error)
	// func CountBatch(dst []int, b, c []float64) error
	// func CountWithin(lo, hi [2]float64) (n int, ok bool)
}
