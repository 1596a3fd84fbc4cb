package picture

import (
	"bytes"
	"context"
	"errors"
	"image/color"
	"image/png"
	"math"
	"math/big"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/rootgen/rootgen/runtime"
)

var square = View{Axes: []Axis{{"x", 0, -2, 2}, {"y", 1, -2, 2}}, Point: make([]*big.Rat, 2)}

// scene has a ring, a cusp that is thinner than the coarse grid, a half-plane outside the domain,
// and lines with a count of their own.
func scene(point []*big.Rat) (int, error) {
	x, _ := point[0].Float64()
	y, _ := point[1].Float64()
	switch r := math.Hypot(x+0.5, y-0.5); {
	case x == 0 || y == 0 || x == y || x == -y || x == 2*y:
		return 9, nil
	case y < -1.5:
		return 0, runtime.ErrDomain
	case 0.5 < r && r < 1:
		return 2, nil
	case 100*(y+1.013)*(y+1.013) < x*x*x:
		return 4, nil
	}
	return 0, nil
}

func sample(t *testing.T, view View, count func([]*big.Rat) (int, error)) *Picture {
	p, err := Sample(t.Context(), view, count, func(float64) {})
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestAdaptiveSamplingMatchesEveryPixel(t *testing.T) {
	var calls atomic.Int64
	f := sample(t, square, func(point []*big.Rat) (int, error) {
		calls.Add(1)
		return scene(point)
	}).field
	xs, ys := coordinates(square.Axes[0], mapSize, 0), coordinates(square.Axes[1], mapSize, 1)
	wrong := 0
	for i, got := range f.labels {
		n, err := scene([]*big.Rat{xs[i%mapSize], ys[i/mapSize]})
		if err != nil {
			n = int(outside)
		}
		if got != label(n) {
			wrong++
		}
		if n == 9 {
			t.Fatalf("pixel %d lies on a special line", i)
		}
	}
	if wrong > 0 || calls.Load() > mapSize*mapSize/20 {
		t.Errorf("%d pixels are wrong after %d counts", wrong, calls.Load())
	}
}

func TestOutlinesAndSpots(t *testing.T) {
	f := sample(t, square, scene).field
	areas := map[label]float64{}
	for l, loops := range f.outlines() {
		for _, outline := range loops {
			for i, p := range outline {
				q := outline[(i+1)%len(outline)]
				areas[l] += (p.x*q.y - q.x*p.y) / 2 * 16 / (mapSize * mapSize)
			}
		}
	}
	cusp := 0.08 * math.Pow(2, 2.5)
	for l, want := range map[label]float64{2: 0.75 * math.Pi, 4: cusp, outside: 2, 0: 14 - 0.75*math.Pi - cusp} {
		if math.Abs(areas[l]-want) > 0.01 {
			t.Errorf("the outlines of %v enclose %g, want %g", l, areas[l], want)
		}
	}
	var labels []label
	for _, s := range f.spots() {
		if labels = append(labels, s.label); f.at(s.pixel) != s.label || s.room < 20 {
			t.Errorf("the spot %+v is not well inside its region", s)
		}
	}
	if slices.Sort(labels); !slices.Equal(labels, []label{outside, 0, 0, 2, 4}) {
		t.Errorf("the regions are %v", labels)
	}
}

func TestStripIsDrawnTheRightWayRound(t *testing.T) {
	p := sample(t, View{Axes: []Axis{{"a", 0, -1, 1}}, Point: make([]*big.Rat, 1)}, func(point []*big.Rat) (int, error) {
		return 1 + point[0].Sign(), nil
	})
	data, err := p.PNG()
	if err != nil {
		t.Fatal(err)
	}
	image, err := png.Decode(bytes.NewReader(data))
	if err != nil {
		t.Fatal(err)
	}
	for x, l := range map[int]label{100: 0, 800: 2} {
		if got, want := color.RGBAModel.Convert(image.At(x, 100)), p.field.palette()[l]; got != want {
			t.Errorf("the colour at %d is %v, want %v", x, got, want)
		}
	}
}

func TestLargerCountsAreDarker(t *testing.T) {
	f := newField(20, 1)
	for i := range f.labels {
		f.labels[i] = label(i)
	}
	grey := func(l label) uint8 { return color.GrayModel.Convert(f.palette()[l]).(color.Gray).Y }
	for l := range label(19) {
		if grey(l+1) >= grey(l) {
			t.Errorf("%v is no darker than %v", l+1, l)
		}
	}
}

func TestTicks(t *testing.T) {
	for bounds, want := range map[[2]float64][]string{
		{-0.3, 0.3}:    {"-0.3", "-0.2", "-0.1", "0", "0.1", "0.2", "0.3"},
		{1e-9, 3.2e-9}: {"1e-09", "1.5e-09", "2e-09", "2.5e-09", "3e-09"},
		{500, 1200}:    {"500", "600", "700", "800", "900", "1000", "1100", "1200"},
	} {
		var got []string
		for _, tick := range ticks(bounds[0], bounds[1]) {
			got = append(got, tick.Label)
		}
		if !slices.Equal(got, want) {
			t.Errorf("%v: got %v, want %v", bounds, got, want)
		}
	}
}

func TestSampleStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	if _, err := Sample(ctx, square, scene, func(float64) { cancel() }); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
