package analyze_test

import (
	"context"
	"fmt"
	"log"
	"time"

	"github.com/rootgen/rootgen/analyze"
)

func ExampleClassify() {
	model, err := analyze.Parse("quadratic.rrc", []byte("vars x\nparams b, c\nx^2 + b*x + c = 0"))
	if err != nil {
		log.Fatal(err)
	}
	// Out of time, Classify would return what it has, with Complete false.
	ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
	defer cancel()
	c, err := analyze.Classify(ctx, model, analyze.ClassifyOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(c.Text(false))
	// Output:
	// Counts: 0, 2, of 2 complex solutions (complete)
	//
	// 0 solutions where b^2 - 4*c < 0; for example b=0 c=1
	// 2 solutions where b^2 - 4*c > 0; for example b=0 c=-1
	//
	// On a boundary the count may differ: --expand lists the boundaries, and --boundaries counts on them.
}

func ExampleLoad() {
	model, err := analyze.Parse("cubic.rrc", []byte("vars x\nparams a\nx^3 - 3*x = a"))
	if err != nil {
		log.Fatal(err)
	}
	c, err := analyze.Classify(context.Background(), model, analyze.ClassifyOptions{})
	if err != nil {
		log.Fatal(err)
	}
	data, err := c.Save()
	if err != nil {
		log.Fatal(err)
	}
	result, err := analyze.Load("cubic.json", data) // ready for gen.Generate
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.OpenCounts)
	// Output: [1 3]
}
