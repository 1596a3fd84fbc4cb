package runtime

import "math"

// A tracker holds a model's polynomials in the unknowns: the equations, their derivatives by equation and then
// unknown, rows of syzygies, and the constraints.
type tracker struct {
	coefficients                           Interpreter
	unknowns, equations, circles, syzygies int
	monomials                              [][2]int32 // from the second: an earlier one, and the unknown that multiplies it
	starts                                 []int32    // polynomial k has the terms from starts[k] up to starts[k+1]
	terms                                  [][2]int32 // a coefficient and a monomial
	signs                                  []signSet
	roots                                  [][2]int // each unknown square root r, and its equation a r² + b = 0
}

// A pursuit is the memory for one step along a solution. Its matrix holds the Jacobian, and then the syzygies.
type pursuit struct {
	*tracker
	coefs   []pairBall
	powers  []estimate   // the monomials
	precise []doubleWord // the same
	matrix  []estimate
	work    []float64
	inverse []float64
	vector  []float64
	chosen  []int // the rows of matrix that inverse inverts
}

// trackRadius is the half-width of the box in which a solution is proved, as in isAccurate.
const trackRadius = 0x1.6p-41

// follow moves x to a solution at the point. It reports whether Newton's method converged, and whether
// there is proved to be a solution that counts within trackRadius max(1, |x|) of each x.
func (p *pursuit) follow(point, x []float64) (converged, proved bool) {
	if p.equations < p.unknowns || !p.coefficients.pairBalls(point, p.coefs) {
		return false, false
	}
	for _, root := range p.roots {
		var at [2]float64
		for i := range at {
			x[root[0]] = float64(i)
			p.moveTo(x)
			at[i] = p.value(root[1])
		}
		x[root[0]] = math.Sqrt(math.Abs(at[0] / (at[1] - at[0])))
	}
	if !p.converge(x) {
		return false, false
	}
	return true, p.prove(x)
}

func (p *pursuit) moveTo(x []float64) {
	p.powers[0].mid = 1
	for k, m := range p.monomials {
		p.powers[k+1].mid = p.powers[m[0]].mid * x[m[1]]
	}
}

func (p *pursuit) value(polynomial int) (sum float64) {
	for _, t := range p.terms[p.starts[polynomial]:p.starts[polynomial+1]] {
		sum += p.coefs[t[0]].hi * p.powers[t[1]].mid
	}
	return sum
}

// converge is Newton's method on the best square subsystem. It keeps an inverse for as long as steps shrink
// fast, and gives up unless each is under half of the last, since it might then end on another branch.
func (p *pursuit) converge(x []float64) bool {
	n, last, stale := p.unknowns, math.Inf(1), true
	for i := 0; i < 24; i++ {
		if p.moveTo(x); stale {
			for k := range p.matrix[:p.equations*n] {
				p.matrix[k].mid = p.value(p.equations + k)
			}
			p.invert(p.equations, n, p.circles)
		}
		for k, row := range p.chosen[:n] {
			if last > 0x1p-30 {
				p.vector[k] = p.value(row)
			} else {
				p.vector[k] = p.residual(row, x, k == 0).mid
			}
		}
		size := 0.0
		for v := range x {
			step := 0.0
			for k, y := range p.inverse[v*n:][:n] {
				step += y * p.vector[k]
			}
			size, x[v] = max(size, math.Abs(step)/max(1, math.Abs(x[v]))), x[v]-step
		}
		if size <= 0x1p-44 {
			return true
		} else if !(size <= last/2) {
			return false
		}
		stale, last = size > last/32 || size > 1.0/64, size
	}
	return false
}

// invert chooses rows of a tall matrix by complete pivoting, after the first few that it must take, and
// leaves their approximate inverse. It fills chosen with those rows, and then the others.
func (p *pursuit) invert(rows, n, forced int) {
	// Column c is that of the matrix, with its rows scaled, above that of the inverse.
	height, scales := rows+n, p.vector[:rows]
	for r := range scales {
		largest := tinyRadius
		for _, e := range p.matrix[r*n:][:n] {
			if size := math.Abs(e.mid); size > largest {
				largest = size
			}
		}
		scales[r], p.chosen[r] = 1/largest, r
	}
	column := func(c int) []float64 { return p.work[c*height:][:height] }
	for c := 0; c < n; c++ {
		own := column(c)
		for r, scale := range scales {
			own[r] = p.matrix[r*n+c].mid * scale
		}
		clear(own[rows:])
		own[rows+c] = 1
	}
	for k := 0; k < n; k++ {
		candidates, bestRow, bestColumn, best := p.chosen[k:rows], 0, k, 0.0
		if k < forced {
			candidates = candidates[:1]
		}
		for c := k; c < n; c++ {
			for i, r := range candidates {
				if size := math.Abs(p.work[c*height+r]); size > best {
					bestRow, bestColumn, best = i, c, size
				}
			}
		}
		candidates[0], candidates[bestRow] = candidates[bestRow], candidates[0]
		pivot, other, row := column(k), column(bestColumn), candidates[0]
		scale := 1 / other[row]
		for i, v := range other {
			other[i], pivot[i] = pivot[i], v*scale
		}
		for c := 0; c < n; c++ {
			if own := column(c); c != k && own[row] != 0 {
				factor := own[row]
				for i, v := range pivot[:len(own)] {
					own[i] -= factor * v
				}
			}
		}
	}
	for k, row := range p.chosen[:n] {
		for v, y := range column(k)[rows:] {
			p.inverse[v*n+k] = y * scales[row]
		}
	}
}

// residual returns a polynomial at x in double words. The first call at a point computes its monomials.
//
// Each product and sum errs by at most doubleWordRoundoff times the sizes of the terms. That holds with
// underflow too, since prove has made sure that no monomial is tiny on its box.
func (p *pursuit) residual(polynomial int, x []float64, first bool) estimate {
	if p.precise[0] = (doubleWord{hi: 1}); first {
		for k, m := range p.monomials {
			p.precise[k+1] = p.precise[m[0]].times(doubleWord{hi: x[m[1]]})
		}
	}
	terms := p.terms[p.starts[polynomial]:p.starts[polynomial+1]]
	rounding := float64(len(terms)+len(p.monomials)+1) * doubleWordRoundoff
	sum, spread := doubleWord{}, pairFloor
	for _, t := range terms {
		c, power := &p.coefs[t[0]], p.powers[t[1]]
		sum, spread = sum.plus(c.times(p.precise[t[1]])), spread+(c.radius+rounding*c.size)*(math.Abs(power.mid)+power.radius)
	}
	return estimate{sum.hi, (spread + math.Abs(sum.lo)) * boundSlack}
}

// onBox encloses a polynomial, once powers enclose the monomials. A term loses its coefficient's low word, and is
// rounded once for its product and at most once for each other term.
func (p *pursuit) onBox(polynomial int) estimate {
	terms := p.terms[p.starts[polynomial]:p.starts[polynomial+1]]
	if len(terms) == 0 {
		return estimate{}
	}
	sum, spread, rounding := 0.0, pairFloor, float64(len(terms)+1)*unitRoundoff
	for _, t := range terms {
		c, power := &p.coefs[t[0]], p.powers[t[1]]
		sum, spread = sum+c.hi*power.mid, spread+(c.size*power.radius+(c.radius+rounding*c.size)*math.Abs(power.mid))
	}
	return estimate{sum, spread * boundSlack}
}

// contraction bounds row v of |I - Y A| times the weights, for the inverse Y and every matrix A that the chosen
// rows hold. An entry of Y A is rounded at most n + 1 times, and spreads has what that and the radii add in each row of A.
func (p *pursuit) contraction(v int, weights, spreads []float64) (bound float64) {
	n := len(weights)
	product := p.work[:n]
	clear(product)
	for k, y := range p.inverse[v*n:][:n] {
		if bound += math.Abs(y) * spreads[k]; y == 0 {
			continue
		}
		for j, e := range p.matrix[p.chosen[k]*n:][:len(product)] {
			product[j] += y * e.mid
		}
	}
	product[v]--
	for j, weight := range weights {
		bound += (math.Abs(product[j]) + tinyRadius) * weight
	}
	return bound * boundSlack
}

func (p *pursuit) spreads(weights []float64) []float64 {
	n := len(weights)
	spreads := p.work[n:][:n]
	for k, row := range p.chosen[:n] {
		spreads[k] = tinyRadius
		for j, e := range p.matrix[row*n:][:n] {
			spreads[k] += (e.radius + float64(n+1)*unitRoundoff*math.Abs(e.mid)) * weights[j]
		}
	}
	return spreads
}

// prove is Krawczyk's test. If z - Y G(z) maps the box into its own interior, the square subsystem G has just
// one root there.
func (p *pursuit) prove(x []float64) bool {
	n := p.unknowns
	radii, residuals := p.vector[:n], p.work[2*n:][:2*n]
	for v := range radii {
		radii[v] = trackRadius * max(1, math.Abs(x[v]))
	}
	p.powers[0] = estimate{mid: 1}
	for k, m := range p.monomials {
		if p.powers[k+1] = affine(estimate{}, p.powers[m[0]], estimate{x[m[1]], radii[m[1]]}); !(p.powers[k+1].radius > 0x1p-800) {
			return false
		}
	}
	for k, row := range p.chosen[:n] {
		for v := range x {
			p.matrix[row*n+v] = p.onBox(p.equations + row*n + v)
		}
		g := p.residual(row, x, k == 0)
		residuals[2*k], residuals[2*k+1] = g.mid, g.radius+float64(n+1)*unitRoundoff*math.Abs(g.mid)
	}
	spreads := p.spreads(radii)
	for v := range x {
		step, spread := 0.0, 0.0
		for k, y := range p.inverse[v*n:][:n] {
			step, spread = step+y*residuals[2*k], spread+math.Abs(y)*residuals[2*k+1]
		}
		if !((math.Abs(step)+spread+p.contraction(v, radii, spreads))*boundSlack < radii[v]) {
			return false
		}
	}
	for i, signs := range p.signs {
		if sign := p.onBox(len(p.starts) - 1 - len(p.signs) + i).sign(); sign == 0 || !signs.has(sign) {
			return false
		}
	}
	return p.provesSurplus()
}

// provesSurplus shows that the equations which were not chosen hold too. At the root the circles and the chosen
// equations are zero, so the syzygies' columns for the others take those to zero. It remains to show their full rank.
func (p *pursuit) provesSurplus() bool {
	surplus := p.chosen[p.unknowns:p.equations]
	if len(surplus) == 0 || p.syzygies < len(surplus) {
		return len(surplus) == 0
	}
	first, width := p.equations*(1+p.unknowns), p.equations-p.circles
	for r := 0; r < p.syzygies; r++ {
		for j, equation := range surplus {
			p.matrix[r*len(surplus)+j] = p.onBox(first + r*width + equation - p.circles)
		}
	}
	p.invert(p.syzygies, len(surplus), 0)
	weights := p.vector[:len(surplus)]
	for j := range weights {
		weights[j] = 1
	}
	spreads := p.spreads(weights)
	for v := range weights {
		if !(p.contraction(v, weights, spreads) < 1) {
			return false
		}
	}
	return true
}

// pairBalls runs a program whose one solution is a list of values, and returns those in double words.
func (p Interpreter) pairBalls(point []float64, values []pairBall) bool {
	count, _ := p.climb(&query{point: point, balls: values}, nil, pairDigits, pairDigits)
	return count == 1
}
