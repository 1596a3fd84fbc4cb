// Package picture draws where a model has which count, over one or two of its parameters.
package picture

import (
	"context"
	"errors"
	"math"
	"math/big"
	"runtime"
	"slices"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	rootcount "github.com/rootgen/rootgen/runtime"
)

// A View is a line or a plane in the space of the parameters.
type View struct {
	Title string
	Axes  []Axis     // one for a strip; the horizontal and the vertical one for a map
	Point []*big.Rat // the values of the parameters that are on no axis
}

// An Axis is a range of one parameter, Lo < Hi.
type Axis struct {
	Name   string
	Param  int
	Lo, Hi float64
}

// A label is a count, or one of these.
type label int32

const (
	unknown label = -1 - iota
	outside       // the domain
	degenerate
)

// A map has mapSize pixels a side. Every coarseStep-th is counted, and the others only near boundaries.
const (
	coarseStep = 8
	mapSize    = 96*coarseStep + 1
	stripSize  = 2048
)

// A field is a label for each pixel, in rows from the bottom up.
type field struct {
	width, height int
	labels        []label
}

type pixel struct{ x, y int }

func newField(width, height int) field {
	return field{width, height, slices.Repeat([]label{unknown}, width*height)}
}

func (f field) index(p pixel) int { return p.y*f.width + p.x }

// at returns unknown beyond the edges.
func (f field) at(p pixel) label {
	if p.x < 0 || p.y < 0 || p.x >= f.width || p.y >= f.height {
		return unknown
	}
	return f.labels[f.index(p)]
}

// A Picture is a view with its counts.
type Picture struct {
	view  View
	field field

	Undrawn string // the letters that the last PNG shows as their codes, for want of a font
}

// Sample counts the solutions over a view, on all cores. It tells progress the share that is done.
// A region that lies between the pixels of the coarse grid, and touches no boundary found, is missed.
func Sample(ctx context.Context, view View, count func([]*big.Rat) (int, error), progress func(share float64)) (*Picture, error) {
	s := sampler{view: view, count: count, progress: progress, field: newField(stripSize, 1)}
	step := 1
	if len(view.Axes) == 2 {
		s.field, step = newField(mapSize, mapSize), coarseStep
	}
	for i, axis := range view.Axes {
		s.coordinates[i] = coordinates(axis, s.width, i)
	}
	var wanted []pixel
	for y := 0; y < s.height; y += step {
		for x := 0; x < s.width; x += step {
			wanted = append(wanted, pixel{x, y})
		}
	}
	for len(wanted) > 0 {
		if err := s.countAll(ctx, wanted); err != nil {
			return nil, err
		}
		wanted = s.refine(step, wanted)
	}
	return &Picture{view: view, field: s.filled(step)}, nil
}

// coordinates returns a value near the centre of each pixel. They are odd multiples of a power of
// two, another one for each axis: short, which is quick to count at, and off lines such as x = 0
// and x = y, whose special counts would show as false regions.
func coordinates(axis Axis, pixels, which int) []*big.Rat {
	lo, hi := new(big.Rat).SetFloat64(axis.Lo), new(big.Rat).SetFloat64(axis.Hi)
	width := new(big.Rat).Sub(hi, lo)
	_, exponent := math.Frexp(axis.Hi/2 - axis.Lo/2)
	unit, _ := new(big.Float).SetMantExp(big.NewFloat(1), exponent-13-3*which).Rat(nil)
	values := make([]*big.Rat, pixels)
	for i := range values {
		v := big.NewRat(int64(2*i+1), int64(2*pixels))
		v.Mul(v, width).Add(v, lo).Quo(v, unit)
		units := new(big.Int).Div(v.Num(), v.Denom())
		values[i] = v.SetInt(units.SetBit(units, 0, 1)).Mul(v, unit)
	}
	return values
}

type sampler struct {
	field
	view        View
	coordinates [2][]*big.Rat
	count       func([]*big.Rat) (int, error)

	progress func(share float64)
	share    float64 // that the earlier rounds have done
}

func (s *sampler) countAll(ctx context.Context, pixels []pixel) error {
	from, to := s.share, s.share+(1-s.share)/3 // the rounds that follow cost about twice as much
	if len(s.view.Axes) == 1 {
		to = 1
	}
	s.share = to
	group, ctx := errgroup.WithContext(ctx)
	var next, done atomic.Int64
	for range runtime.GOMAXPROCS(0) {
		group.Go(func() error {
			for i := next.Add(1) - 1; i < int64(len(pixels)) && ctx.Err() == nil; i = next.Add(1) - 1 {
				if err := s.countAt(pixels[i]); err != nil {
					return err
				}
				s.progress(from + (to-from)*float64(done.Add(1))/float64(len(pixels)))
			}
			return ctx.Err()
		})
	}
	return group.Wait()
}

func (s *sampler) countAt(p pixel) error {
	point := slices.Clone(s.view.Point)
	for i, axis := range s.view.Axes {
		point[axis.Param] = s.coordinates[i][[2]int{p.x, p.y}[i]]
	}
	n, err := s.count(point)
	switch {
	case errors.Is(err, rootcount.ErrDomain):
		n, err = int(outside), nil
	case errors.Is(err, rootcount.ErrDegenerate):
		n, err = int(degenerate), nil
	}
	s.labels[s.index(p)] = label(n)
	return err
}

// refine returns the pixels to count next: the nine that quarter each square, of any size, in which
// a newly counted pixel leaves the counts at odds. Squares share their edges, so this follows a
// boundary into squares whose corners all agree, as at the tip of a cusp.
func (s *sampler) refine(step int, counted []pixel) []pixel {
	type square struct {
		pixel
		size int
	}
	var wanted []int
	seen := map[square]bool{}
	for _, p := range counted {
		for size := step; size > 1; size /= 2 {
			for _, near := range [...]pixel{p, {p.x - 1, p.y}, {p.x, p.y - 1}, {p.x - 1, p.y - 1}} {
				corner := pixel{near.x &^ (size - 1), near.y &^ (size - 1)}
				if corner.x < 0 || corner.y < 0 || corner.x+size >= s.width || corner.y+size >= s.height || seen[square{corner, size}] {
					continue
				}
				if seen[square{corner, size}] = true; !s.isMixed(corner, size) {
					continue
				}
				for i := range 9 {
					if q := (pixel{corner.x + i%3*size/2, corner.y + i/3*size/2}); s.at(q) == unknown {
						wanted = append(wanted, s.index(q))
					}
				}
			}
		}
	}
	slices.Sort(wanted)
	var pixels []pixel
	for _, i := range slices.Compact(wanted) {
		pixels = append(pixels, pixel{i % s.width, i / s.width})
	}
	return pixels
}

// isMixed reports whether two counted pixels of a square, with its edges, differ.
func (f field) isMixed(corner pixel, size int) bool {
	first := unknown
	for y := corner.y; y <= corner.y+size; y++ {
		for _, l := range f.labels[f.index(pixel{corner.x, y}):][:size+1] {
			if first == unknown {
				first = l
			} else if l != unknown && l != first {
				return true
			}
		}
	}
	return false
}

// filled gives each pixel that was not counted the label of the smallest square around it whose
// corner was. Such a square is not mixed, or it would have been quartered.
func (f field) filled(step int) field {
	whole := newField(f.width, f.height)
	for i := range whole.labels {
		p := pixel{min(i%f.width, f.width-2), min(i/f.width, max(0, f.height-2))}
		whole.labels[i] = f.labels[i]
		for size := 2; size <= step && whole.labels[i] == unknown; size *= 2 {
			whole.labels[i] = f.at(pixel{p.x &^ (size - 1), p.y &^ (size - 1)})
		}
	}
	return whole
}
