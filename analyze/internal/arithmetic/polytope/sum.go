package polytope

import (
	"context"
	"math/big"
	"slices"
)

// A Sum is a Minkowski sum of supports that hold the origin, moved by (ε, ε², ...) for a tiny ε > 0, so that
// no lattice point is on its boundary.
type Sum struct {
	normals [][]int64 // of its facets, inwards
	lowest  [][]int64 // for each support, its least value along each normal
	points  Support
}

// NewSum returns the sum of supports, which must have no more than most lattice points.
// A sum that is flat has none.
func NewSum(ctx context.Context, supports []Support, most int) (*Sum, error) {
	n := len(supports[0][0])
	corners := Support{make([]int, n)}
	for _, support := range supports {
		var next Support
		for _, a := range corners {
			for _, b := range support {
				next = append(next, Plus(a, b))
			}
		}
		if corners = next.distinct(); len(corners) > most<<min(n, 4) { // the boundary may have most of them
			return nil, ErrTooLarge
		}
	}
	normals, err := facets(ctx, corners)
	if err != nil || normals == nil {
		return new(Sum), err
	}
	s := &Sum{normals: normals, lowest: make([][]int64, len(supports))}
	for i, support := range supports {
		s.lowest[i] = make([]int64, len(normals))
		for k, normal := range normals {
			for _, point := range support {
				s.lowest[i][k] = min(s.lowest[i][k], dot(normal, point))
			}
		}
	}
	const largestBox = 1 << 22
	box, size := make([]int, n), 1
	for v := range box {
		box[v] = slices.MaxFunc(corners, func(a, b []int) int { return a[v] - b[v] })[v]
		if size *= box[v]; size > largestBox {
			return nil, ErrTooLarge
		}
	}
	inside := s.test(0)
	for index, point := 0, make([]int, n); index < size; index++ {
		for v, rest := n-1, index; v >= 0; v-- {
			point[v], rest = 1+rest%box[v], rest/box[v]
		}
		if inside(point) {
			if s.points = append(s.points, slices.Clone(point)); len(s.points) > most {
				return nil, ErrTooLarge
			}
		}
	}
	return s, nil
}

// Points returns, sorted, the lattice points of the moved sum without the supports whose bits are set.
func (s *Sum) Points(without uint) Support {
	inside := s.test(without)
	return slices.DeleteFunc(slices.Clone(s.points), func(point []int) bool { return !inside(point) })
}

// test needs only the normals of the whole sum, since those of a part are among them.
func (s *Sum) test(without uint) func(point []int) bool {
	floors := make([]int64, len(s.normals))
	for k, normal := range s.normals {
		if normal[slices.IndexFunc(normal, isNonZero)] > 0 { // the move takes this facet inwards
			floors[k] = 1
		}
		for i, lowest := range s.lowest {
			if without>>i&1 == 0 {
				floors[k] += lowest[k]
			}
		}
	}
	return func(point []int) bool {
		for k, normal := range s.normals {
			if dot(normal, point) < floors[k] {
				return false
			}
		}
		return true
	}
}

func isNonZero(x int64) bool { return x != 0 }

// Plus returns the sum of two points.
func Plus(a, b []int) []int {
	sum := slices.Clone(a)
	for v, e := range b {
		sum[v] += e
	}
	return sum
}

// A face is an affine function, its constant last, that is not negative at the points so far.
type face struct {
	form  []int64
	zeros *big.Int // the set of those at which it is zero
}

// facets returns the inward normals of the points' hull, or nil if that is flat. This is Motzkin's double
// description: each new point keeps the faces that it is above, and joins those that it is below to their neighbours.
func facets(ctx context.Context, points Support) ([][]int64, error) {
	const mostFaces = 1 << 12
	n := len(points[0])
	var flat, faces []face // the first are zero at all points so far
	for v := range n + 1 {
		flat = append(flat, face{make([]int64, n+1), new(big.Int)})
		flat[v].form[v] = 1
	}
	// Far points first, so that most of the others are inside when they come.
	points = slices.Clone(points)
	centre := points[len(points)/2]
	distance := func(point []int) (sum int) {
		for v, e := range point {
			sum += (e - centre[v]) * (e - centre[v])
		}
		return sum
	}
	slices.SortStableFunc(points, func(a, b []int) int { return distance(b) - distance(a) })
	seen, fits := new(big.Int), true
	for _, point := range points {
		value := func(f face) int64 { return dot(f.form, point) + f.form[n] }
		cancel := func(f, by face) []int64 { // by is positive at the point
			form, a, b := make([]int64, n+1), value(by), value(f)
			for v := range form {
				form[v] = a*f.form[v] - b*by.form[v]
			}
			form = primitive(form)
			fits = fits && !isLarge(a) && !isLarge(b) && !slices.ContainsFunc(form, isLarge)
			return form
		}
		if at := slices.IndexFunc(flat, func(f face) bool { return value(f) != 0 }); at >= 0 {
			base := face{flat[at].form, new(big.Int).Set(seen)}
			if flat = slices.Delete(flat, at, at+1); value(base) < 0 {
				for v := range base.form {
					base.form[v] *= -1
				}
			}
			for _, f := range slices.Concat(flat, faces) {
				copy(f.form, cancel(f, base))
			}
			faces = append(faces, base)
		} else if kept, cut := split(faces, value); len(cut) > 0 {
			for _, above := range kept {
				for _, below := range cut {
					if zeros := new(big.Int).And(above.zeros, below.zeros); value(above) > 0 && isRidge(zeros, faces) {
						kept = append(kept, face{cancel(below, above), zeros})
					}
				}
			}
			faces = kept
		} else {
			continue
		}
		number := seen.BitLen()
		seen.SetBit(seen, number, 1)
		for _, f := range faces {
			if value(f) == 0 {
				f.zeros.SetBit(f.zeros, number, 1)
			}
		}
		if !fits || len(faces) > mostFaces {
			return nil, ErrTooLarge
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	var normals [][]int64
	for _, f := range faces {
		if len(flat) == 0 {
			normals = append(normals, f.form[:n])
		}
	}
	return normals, nil
}

func split(faces []face, value func(face) int64) (kept, cut []face) {
	for _, f := range faces {
		if value(f) < 0 {
			cut = append(cut, f)
		} else {
			kept = append(kept, f)
		}
	}
	return kept, cut
}

// isRidge reports whether no more than two faces have all of the given zeros.
func isRidge(zeros *big.Int, faces []face) bool {
	count, missing := 0, new(big.Int)
	for _, f := range faces {
		if missing.AndNot(zeros, f.zeros).Sign() == 0 {
			if count++; count > 2 {
				return false
			}
		}
	}
	return true
}

func primitive(form []int64) []int64 {
	var g int64
	for _, x := range form {
		for x = max(x, -x); x != 0; {
			g, x = x, g%x
		}
	}
	for v := range form {
		form[v] /= max(g, 1)
	}
	return form
}
