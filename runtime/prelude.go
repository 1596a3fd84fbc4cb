package runtime

// A Prelude runs a long program faster than the interpreter does. It computes all that lies outside the loops in
// grid balls, four sums at a time, and leaves the rest to a short program. It may decline what the whole would decide.
type Prelude struct {
	// Steps has a letter for each step, and registers as two digits in base 94 from "!". The first registers
	// hold the parameters, and the next the constants.
	Steps     string
	Constants []float64 // grid balls of MaxLimbs limbs
	MaxLimbs  int
	Registers int
	Rest      Interpreter // its inputs are the registers
}

// The steps of a prelude.
const (
	// sumsLetter starts batches of four sums, which "!" ends. A batch has its number of terms as one digit; for
	// each term four first factors, four second ones, and four signs as offsets from "-"; and four results.
	sumsLetter    = 'S'
	inverseLetter = 'I' // the result, and the operand
	guardLetter   = 'G' // a register that must not be zero
	dropLetter    = 'D' // later steps take one limb fewer, but at least two
)

// A preludeRun is a prelude under way.
type preludeRun struct {
	steps         string // those that are left
	memory        []float64
	stride, limbs int
	failed        bool
}

// gridStride keeps pairs of numbers aligned.
func gridStride(limbs int) int { return (limbs + 3) &^ 1 }

// Memory returns how many numbers a run needs.
func (p *Prelude) Memory() int { return p.Registers * gridStride(p.MaxLimbs) }

func (p *Prelude) start(point, memory []float64, limbs int) preludeRun {
	r := preludeRun{steps: p.Steps, memory: memory, stride: gridStride(limbs), limbs: limbs}
	for i, x := range point {
		r.failed = r.failed || !r.ball(i).set(x)
	}
	for i, rest := len(point), p.Constants; len(rest) > 0; i, rest = i+1, rest[2+p.MaxLimbs:] {
		copy(r.ball(i), rest)
	}
	return r
}

func (r *preludeRun) ball(register int) gridBall { return r.memory[register*r.stride:][:2+r.limbs] }

func (r *preludeRun) operand(at int) gridBall {
	return r.ball(int(r.steps[at])*94 + int(r.steps[at+1]) - 95*'!')
}

// toSums takes steps, and reports whether it has stopped at batches of sums.
func (r *preludeRun) toSums() bool {
	for !r.failed && r.steps != "" {
		switch r.steps[0] {
		case sumsLetter:
			r.steps = r.steps[1:]
			return true
		case inverseLetter:
			r.failed, r.steps = !r.operand(1).invert(r.operand(3)), r.steps[5:]
		case guardLetter:
			r.failed, r.steps = !(r.operand(1).least() > 0), r.steps[3:]
		case dropLetter:
			r.limbs, r.steps = max(2, r.limbs-1), r.steps[1:]
		}
	}
	return false
}

// plainSums takes the batches one sum at a time.
func (r *preludeRun) plainSums() {
	var room [maxGridTerms]gridTerm
	for r.steps[0] != '!' {
		terms := room[:r.steps[0]-'!']
		for lane := 0; lane < 4; lane++ {
			for i := range terms {
				at := 1 + 20*i
				terms[i] = gridTerm{float64(r.steps[at+16+lane]) - '-', r.operand(at + 2*lane), r.operand(at + 8 + 2*lane)}
			}
			r.operand(1 + 20*len(terms) + 2*lane).sum(terms)
		}
		r.steps = r.steps[9+20*len(terms):]
	}
	r.steps = r.steps[1:]
}

// finish runs the rest at one precision.
func (p *Prelude) finish(r *preludeRun, point, solutions []float64, digits int) (count int, ok bool) {
	if r.failed {
		return 0, false
	}
	count, used := p.Rest.climb(&query{point: point, solutions: solutions, prelude: r}, nil, digits, digits)
	return count, used != 0
}

// Try runs a prelude without a kernel, and then the rest at each of some precisions. It returns the index of the
// first that decides the point, or their number.
func (p *Prelude) Try(point, memory, solutions []float64, limbs int, digits []int) (count, index int) {
	r := p.start(point, memory, limbs)
	for r.toSums() {
		r.plainSums()
	}
	for i, d := range digits {
		if count, ok := p.finish(&r, point, solutions, d); ok {
			return count, i
		}
	}
	return 0, len(digits)
}
