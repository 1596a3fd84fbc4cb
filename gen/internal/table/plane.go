package table

import "math"

// A piece is a slab on a part of a cell: the cube of points centre + radius × w, for w from -1 to 1.
type piece struct {
	slab
	centre [3]float64
	radius float64
}

const (
	// finestRadius is that of the smallest parts that are looked at to place a plane. The table does not store them.
	finestRadius = 0.25
	// A slab that takes less of the whole cell's width than this is not worth a closer look.
	thinEnough = 0.06
)

// pieces appends slabs that together hold the zeros of a model's polynomial on a cube, and returns the work
// that took. Far from linear, it has a wide slab even where it has no zero; on parts of the cube it has not.
func (l *layout) pieces(found []piece, m taylorModel, centre [3]float64, radius, finest float64) (_ []piece, work float64) {
	s := l.thinnestSlab(m)
	if s.empty() {
		return found, 0
	}
	if radius <= finest || float64(s.share()*radius) < thinEnough {
		return append(found, piece{s, centre, radius}), 0
	}
	m = l.truncated(m, roughly)
	work = l.splittingWork(m)
	for corner, part := range l.parts(m) {
		inner, more := centre, 0.0
		for axis := range l.params {
			inner[axis] += float64(radius * (float64(corner>>axis&1) - 0.5))
		}
		found, more = l.pieces(found, part, inner, radius/2, finest)
		work += more
	}
	return found, work
}

// A plane is a slab in whole numbers, as a table stores it.
type plane struct {
	normal [3]int
	lo, hi int
}

const (
	maxNormal = 511
	maxHeight = 2047
)

func dot(a, b [3]float64) float64 {
	return float64(a[0]*b[0]) + float64(a[1]*b[1]) + float64(a[2]*b[2])
}

// largestOne scales a vector so that its largest component has size 1, unless it is zero.
func largestOne(v [3]float64) [3]float64 {
	if largest := max(math.Abs(v[0]), math.Abs(v[1]), math.Abs(v[2])); largest > 0 {
		return [3]float64{v[0] / largest, v[1] / largest, v[2] / largest}
	}
	return v
}

// mainDirection returns one that the pieces' normals, or their opposites, are close to.
func mainDirection(pieces []piece) [3]float64 {
	direction := largestOne(pieces[len(pieces)/2].normal)
	for range 4 {
		var sum [3]float64
		for _, p := range pieces {
			normal := largestOne(p.normal)
			weight := dot(normal, direction) * p.radius * p.radius / max(1, dot(normal, normal))
			for axis, g := range normal {
				sum[axis] += float64(weight * g)
			}
		}
		direction = largestOne(sum)
	}
	return direction
}

// commonPlane returns a plane whose band holds all the pieces, and the share of the cell that it takes.
func commonPlane(pieces []piece) (plane, float64) {
	p, whole := plane{lo: maxHeight, hi: -maxHeight}, slab{}
	for axis, g := range mainDirection(pieces) {
		whole.normal[axis] = math.Round(g * maxNormal)
		p.normal[axis] = int(whole.normal[axis])
	}
	if !(whole.reach() > 0) {
		return plane{}, 1
	}
	for _, s := range pieces {
		// For any ratio, s.normal·w differs from ratio × whole.normal·w by at most Σ|s.normal - ratio × whole.normal|.
		ratio, stray := dot(s.normal, whole.normal)/dot(whole.normal, whole.normal), 0.0
		for axis, g := range s.normal {
			stray += float64(math.Abs(g-float64(ratio*whole.normal[axis])) * slack)
		}
		lo, hi := -whole.reach(), whole.reach() // whole.normal·w on all of the piece's cube
		if a, b := (s.lo-stray)/ratio, (s.hi+stray)/ratio; math.Abs(a) < 0x1p30 && math.Abs(b) < 0x1p30 {
			lo, hi = max(lo, min(a, b)), min(hi, max(a, b))
		}
		// The half covers these roundings and the coordinates of a lookup, which stray by 3 × 511/4096.
		middle := dot(whole.normal, s.centre)
		p.lo = max(-maxHeight, min(p.lo, int(math.Floor(middle+float64(s.radius*lo)-0.5))))
		p.hi = min(maxHeight, max(p.hi, int(math.Ceil(middle+float64(s.radius*hi)+0.5))))
	}
	if p.lo >= p.hi {
		return plane{}, 1
	}
	whole.lo, whole.hi = float64(p.lo), float64(p.hi)
	return p, whole.share()
}

// side returns 0 below the band, 1 above it and -1 in it, for coordinates of 12 bits in the cell.
func (p plane) side(at [3]int) int {
	height := 0
	for axis, n := range p.normal {
		height += n * (2*at[axis] - 4095)
	}
	switch height >>= 12; {
	case height < p.lo:
		return 0
	case height >= p.hi:
		return 1
	}
	return -1
}
