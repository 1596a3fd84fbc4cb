package picture

import (
	"math"
	"slices"
)

// A point is in pixels, from the lower left corner of the field.
type point struct{ x, y float64 }

// A loop is a closed outline with its region on the left, so that holes wind the other way.
type loop []point

const (
	smoothingPasses = 6   // enough to hide the steps of pixels; a corner is rounded by about two
	flatness        = 0.1 // how far a simplified outline may stray, in pixels
)

// The sides of a pixel, in the order that an outline walks them: it goes along[d] with across[d] outside.
var (
	along  = [4]pixel{{1, 0}, {0, 1}, {-1, 0}, {0, -1}}
	across = [4]pixel{{0, -1}, {1, 0}, {0, 1}, {-1, 0}}
)

func (p pixel) plus(q pixel) pixel { return pixel{p.x + q.x, p.y + q.y} }

// outlines returns the loops around the pixels of each label.
func (f field) outlines() map[label][]loop {
	loops := map[label][]loop{}
	walked := make([][4]bool, len(f.labels))
	for i, l := range f.labels {
		for side := range along {
			if p := (pixel{i % f.width, i / f.width}); !walked[i][side] && f.at(p.plus(across[side])) != l {
				loops[l] = append(loops[l], simplify(f.smooth(f.walk(p, side, walked))))
			}
		}
	}
	return loops
}

// walk follows an outline from one side of a pixel, and returns the middle of each side on it. On
// the frame, and all over a strip, it returns the ends of sides instead, which keeps corners sharp.
func (f field) walk(p pixel, side int, walked [][4]bool) loop {
	var outline loop
	for l := f.at(p); !walked[f.index(p)][side]; {
		walked[f.index(p)][side] = true
		a, d := across[side], along[side]
		middle := point{float64(p.x) + float64(1+a.x)/2, float64(p.y) + float64(1+a.y)/2}
		if f.at(p.plus(a)) == unknown || f.height == 1 {
			half := point{float64(d.x) / 2, float64(d.y) / 2}
			outline = append(outline, point{middle.x - half.x, middle.y - half.y}, point{middle.x + half.x, middle.y + half.y})
		} else {
			outline = append(outline, middle)
		}
		switch ahead := p.plus(d); {
		case f.at(ahead.plus(a)) == l && f.at(ahead) == l:
			p, side = ahead.plus(a), (side+3)%4
		case f.at(ahead) == l:
			p = ahead
		default:
			side = (side + 1) % 4
		}
	}
	return outline
}

func (f field) smooth(outline loop) loop {
	n := len(outline)
	for range min(smoothingPasses, n/8) { // more would shrink a speck to nothing
		before := slices.Clone(outline)
		for i, p := range before {
			if p.x > 0 && p.y > 0 && p.x < float64(f.width) && p.y < float64(f.height) {
				a, b := before[(i+n-1)%n], before[(i+1)%n]
				outline[i] = point{(a.x + b.x + p.x + p.x) / 4, (a.y + b.y + p.y + p.y) / 4}
			}
		}
	}
	return outline
}

// simplify drops the points that lie on a line between others, by the method of Douglas and Peucker.
func simplify(outline loop) loop {
	first, last := outline[0], outline[len(outline)-1]
	chord := point{last.x - first.x, last.y - first.y}
	farthest, distance := 0, flatness
	for i, p := range outline {
		offset := point{p.x - first.x, p.y - first.y}
		t := min(1, max(0, (offset.x*chord.x+offset.y*chord.y)/max(1e-9, chord.x*chord.x+chord.y*chord.y)))
		if d := math.Hypot(offset.x-t*chord.x, offset.y-t*chord.y); d > distance {
			farthest, distance = i, d
		}
	}
	if farthest == 0 {
		return loop{first, last}
	}
	return append(simplify(outline[:farthest+1]), simplify(outline[farthest:])[1:]...)
}

// A spot is the place in a region that is farthest from its edge.
type spot struct {
	pixel
	label label
	room  int // pixels to the edge
}

// spots returns one spot for each connected region.
func (f field) spots() []spot {
	neighbours := along[:]
	if f.height == 1 {
		neighbours = []pixel{{1, 0}, {-1, 0}}
	}
	room := make([]int, len(f.labels))
	relax := func(i int) {
		p := pixel{i % f.width, i / f.width}
		for _, d := range neighbours {
			if q := p.plus(d); f.at(q) != f.labels[i] {
				room[i] = 1
			} else if r := room[f.index(q)]; r > 0 && (room[i] == 0 || r+1 < room[i]) {
				room[i] = r + 1
			}
		}
	}
	for i := range room { // one sweep each way finds the distances of a city grid
		relax(i)
	}
	for i := range slices.Backward(room) {
		relax(i)
	}

	var spots []spot
	seen := make([]bool, len(f.labels))
	for start, l := range f.labels {
		if seen[start] {
			continue
		}
		var best []pixel
		seen[start] = true
		for queue := []pixel{{start % f.width, start / f.width}}; len(queue) > 0; queue = queue[1:] {
			p := queue[0]
			if len(best) == 0 || room[f.index(p)] > room[f.index(best[0])] {
				best = append(best[:0], p)
			} else if room[f.index(p)] == room[f.index(best[0])] {
				best = append(best, p)
			}
			for _, d := range neighbours {
				if q := p.plus(d); f.at(q) == l && !seen[f.index(q)] {
					seen[f.index(q)], queue = true, append(queue, q)
				}
			}
		}
		spots = append(spots, spot{best[len(best)/2], l, room[f.index(best[0])]})
	}
	return spots
}
