package table

// A layout numbers the monomials in up to three variables by rising total degree, so that the
// coefficients of a polynomial of lower degree are a prefix.
type layout struct {
	params    int
	exponents [][3]int
	sizes     []int        // sizes[d] monomials have degree d or less
	lines     [3][][]int32 // along each axis, the monomials that agree in the others; longest lines first
	raised    [3][]int32   // each monomial times each variable, if its degree is below the layout's
	index     map[[3]int]int32
}

func newLayout(params, degree int) *layout {
	l := &layout{params: params, index: map[[3]int]int32{}}
	for d := range degree + 1 {
		for a := d; a >= 0; a-- {
			for b := d - a; b >= 0; b-- {
				if exp := [3]int{a, b, d - a - b}; params == 3 || exp[2] == 0 {
					l.index[exp], l.exponents = int32(len(l.exponents)), append(l.exponents, exp)
				}
			}
		}
		l.sizes = append(l.sizes, len(l.exponents))
	}
	for axis := range params {
		for _, exp := range l.exponents[:l.sizes[degree-1]] {
			exp[axis]++
			l.raised[axis] = append(l.raised[axis], l.index[exp])
		}
		for i, exp := range l.exponents {
			if exp[axis] > 0 {
				continue
			}
			line := []int32{int32(i)}
			for int(line[len(line)-1]) < len(l.raised[axis]) {
				line = append(line, l.raised[axis][line[len(line)-1]])
			}
			l.lines[axis] = append(l.lines[axis], line)
		}
	}
	return l
}

// eachLine visits the lines along an axis of a polynomial of some degree.
func (l *layout) eachLine(axis, degree int, visit func(line []int32)) {
	shorter := len(l.sizes) - 1 - degree
	for _, line := range l.lines[axis] {
		if len(line) <= shorter {
			return
		}
		visit(line[:len(line)-shorter])
	}
}
