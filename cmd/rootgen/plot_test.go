package main

import (
	"math/big"
	"testing"

	"github.com/rootgen/rootgen/analyze"
	"github.com/rootgen/rootgen/cmd/rootgen/internal/picture"
)

func TestASliceKeepsItsAxesApart(t *testing.T) {
	m, err := analyze.Parse("m.rrc", []byte("vars x\nparams a, b, c\nx^2 = a + sin(b) - 2*c"))
	if err != nil {
		t.Fatal(err)
	}
	for _, axes := range [][]picture.Axis{{{Name: "a"}, {Name: "c", Param: 2}}, {{Name: "c", Param: 2}, {Name: "a"}}} {
		slice, view := sliced(m, picture.View{Axes: axes, Point: []*big.Rat{nil, new(big.Rat), nil}})
		for _, axis := range view.Axes {
			if got := slice.UserNames()[axis.Param]; got != axis.Name || len(view.Point) != len(slice.Params) {
				t.Errorf("the axis of %s shows %s, of %v", axis.Name, got, slice.ParamNames())
			}
		}
	}
}
