package analyze_test

import (
	"context"
	"fmt"
	"log"
	"math/big"

	"github.com/rootgen/rootgen/analyze"
)

func ExampleDecompose() {
	m, err := analyze.Parse("cone.rrc", []byte("vars x, y\nparams r\nassume r >= 0\nx^2 + y^2 = r^2\n"))
	if err != nil {
		log.Fatal(err)
	}
	d, err := analyze.Decompose(context.Background(), m, analyze.DecomposeOptions{})
	if err != nil {
		log.Fatal(err)
	}
	for _, c := range d.Components {
		fmt.Printf("dimension %d: %s = 0\n", len(c.Free), c.Chain[len(c.Chain)-1].Poly.Format(d.Variables))
	}
	// Output:
	// dimension 2: x^2 + y^2 - r^2 = 0
	// dimension 1: y - r = 0
	// dimension 1: y + r = 0
	// dimension 0: r = 0
}

func ExampleBoundaries_Count() {
	m, err := analyze.Parse("quadratic.rrc", []byte("vars x\nparams a, b\na*x^2 + b*x + 1 = 0\n"))
	if err != nil {
		log.Fatal(err)
	}
	c, err := analyze.Classify(context.Background(), m, analyze.ClassifyOptions{Boundaries: true})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(c.Boundaries.Count([]*big.Rat{big.NewRat(1, 1), big.NewRat(2, 1)}))
	// Output: 1 true
}
