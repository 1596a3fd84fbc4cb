package urdf

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/num/quat"
	"gonum.org/v1/gonum/spatial/r3"
)

// This file moves the chain in floating point. That gives advice and typical ranges, and never a count.

// A twist is the tip's velocity and angular velocity when one variable changes at unit rate.
type twist struct{ linear, angular r3.Vec }

// A floatMotion is a motion in float64, with the index of its variable or -1.
type floatMotion struct {
	turns          bool
	along          r3.Vec
	variable       int
	factor, offset float64
}

type floatChain []floatMotion

func (c *chain) inFloats() (motions floatChain) {
	for _, s := range c.stages {
		for _, m := range s.motions {
			if m.kind == shifting {
				motions = append(motions, floatMotion{along: m.shift.float(), variable: -1, offset: 1})
				continue
			}
			along := m.axis.along
			unit := r3.Unit(along.times(inverseOfLargest(along)).float())
			motions = append(motions, floatMotion{m.kind == turning, unit, slices.Index(c.variables, m.by.of), float(m.by.factor), m.by.offset.float()})
		}
	}
	return motions
}

// at returns the tip's position, and each variable's twist.
func (motions floatChain) at(values []float64) (tip r3.Vec, twists []twist) {
	attitude, twists := r3.Rotation{Real: 1}, make([]twist, len(values))
	for _, m := range motions {
		by, along := m.offset, attitude.Rotate(m.along)
		if m.variable >= 0 {
			by += m.factor * values[m.variable]
			t, rate := &twists[m.variable], r3.Scale(m.factor, along)
			if m.turns {
				t.angular, rate = r3.Add(t.angular, rate), r3.Cross(tip, rate)
			}
			t.linear = r3.Add(t.linear, rate) // for now, of the point at the base's origin
		}
		if m.turns {
			attitude = r3.Rotation(quat.Mul(quat.Number(attitude), quat.Number(r3.NewRotation(by, m.along))))
		} else {
			tip = r3.Add(tip, r3.Scale(by, along))
		}
	}
	for i, t := range twists {
		twists[i].linear = r3.Add(t.linear, r3.Cross(t.angular, tip))
	}
	return tip, twists
}

// usualRange returns the values that a variable takes.
func (v *variable) usualRange() (lo, hi float64) {
	switch {
	case v.restricts() && v.limits.lo.float() < v.limits.hi.float():
		return v.limits.lo.float(), v.limits.hi.float()
	case v.turns():
		return -3.14, 3.14
	}
	return -1, 1
}

func (c *chain) randomValues(random *rand.Rand) []float64 {
	values := make([]float64, len(c.variables))
	for i, v := range c.variables {
		lo, hi := v.usualRange()
		values[i] = lo + (hi-lo)*random.Float64()
	}
	return values
}

// workspace returns round bounds on each coordinate of the tip, with a margin.
func (c *chain) workspace() (bounds [3][2]string) {
	motions, random := c.inFloats(), rand.New(rand.NewPCG(1, 2))
	var coordinates [3][]float64
	for range 2000 {
		tip, _ := motions.at(c.randomValues(random))
		for i, x := range []float64{tip.X, tip.Y, tip.Z} {
			coordinates[i] = append(coordinates[i], x)
		}
	}
	width := 0.0
	for _, xs := range coordinates {
		width = max(width, slices.Max(xs)-slices.Min(xs), 1e-6*math.Abs(xs[0]))
	}
	if width < 1e-8 { // the tip only turns
		width = 1
	}
	// The odd fractions keep a chain of round lengths away from where machines could round differently.
	exponent := int(math.Floor(math.Log10(width / 4.321)))
	step, margin := math.Pow10(exponent), width/31.7
	round := func(steps float64) string {
		return strconv.FormatFloat(steps*step+0, 'f', max(0, -exponent), 64)
	}
	for i, xs := range coordinates {
		bounds[i] = [2]string{round(math.Floor((slices.Min(xs) - margin) / step)), round(math.Ceil((slices.Max(xs) + margin) / step))}
	}
	return bounds
}

// freedoms returns in how many independent ways some variables move the tip, or its position alone.
func (c *chain) freedoms(variables []*variable, position bool) int {
	motions, random, most := c.inFloats(), rand.New(rand.NewPCG(3, 4)), 0
	size := 1e-9
	for _, m := range motions {
		if !m.turns {
			size += r3.Norm(m.along) * (math.Abs(m.offset) + math.Abs(m.factor))
		}
	}
	for range 3 { // one posture could be singular by chance
		_, twists := motions.at(c.randomValues(random))
		jacobian := mat.NewDense(len(variables)+1, 6, nil) // transposed, with a zero row since it may not be empty
		for i, v := range variables {
			t := twists[slices.Index(c.variables, v)]
			if v.turns() {
				t.linear = r3.Scale(1/size, t.linear)
			}
			if position {
				t.angular = r3.Vec{}
			}
			jacobian.SetRow(i, []float64{t.linear.X, t.linear.Y, t.linear.Z, t.angular.X, t.angular.Y, t.angular.Z})
		}
		var svd mat.SVD
		if svd.Factorize(jacobian, mat.SVDNone) {
			most = max(most, len(slices.DeleteFunc(svd.Values(nil), func(s float64) bool { return s < 1e-9 })))
		}
	}
	return most
}

// checkFreedoms refuses a chain that can move while its tip stands still, since no target would have a
// count. It warns of one that reaches almost no target.
func (c *chain) checkFreedoms() error {
	unknowns := c.unknowns()
	if len(unknowns) == 0 {
		return fmt.Errorf("%s: every joint %s is held; leave some free", c.file, c.span())
	}
	target, needed := "pose", 6
	if c.Position {
		target, needed = "position", 3
	}
	opening := fmt.Sprintf("the chain %s has %s", c.span(), counted(len(unknowns), "free joint"))
	freedoms := c.freedoms(unknowns, c.Position)
	if spare := len(unknowns) - freedoms; spare > 0 {
		advice := c.adviceToHold(spare, c.Position)
		if c.Position && len(unknowns) == 6 && c.freedoms(unknowns, false) == 6 {
			advice = "drop --position, or " + advice
		}
		return fmt.Errorf("%s: %s, and the tip's %s settles only %d, so the postures are infinitely many; %s", c.file, opening, target, freedoms, advice)
	}
	if freedoms == needed {
		return nil
	}
	var advice []string
	if len(unknowns) < len(c.variables) {
		advice = append(advice, "hold fewer joints")
	}
	switch placing := c.freedoms(unknowns, true); {
	case c.Position || placing == 0:
		advice = append(advice, "settle the others with --fix, as in --fix z=0 for a planar arm")
	case placing == len(unknowns):
		advice = append(advice, "give --position to ask for the tip's position alone")
	default:
		advice = append(advice, "for the tip's position alone, give --position and "+c.adviceToHold(len(unknowns)-placing, true))
	}
	c.warnings = append(c.warnings, fmt.Sprintf("%s: warning: %s, and a %s has %d freedoms, so almost none is reached; %s", c.file, opening, target, needed, strings.Join(advice, ", or ")))
	return nil
}

// adviceToHold names the joints that the tip can do without.
func (c *chain) adviceToHold(spare int, position bool) string {
	unknowns := c.unknowns()
	useful := slices.DeleteFunc(slices.Clone(unknowns), func(v *variable) bool {
		others := slices.DeleteFunc(slices.Clone(unknowns), func(other *variable) bool { return other == v })
		return c.freedoms(others, position) < len(unknowns)-spare
	})
	return fmt.Sprintf("hold %d of %s, with --hold JOINT for a parameter or --hold JOINT=VALUE", spare, jointNames(useful))
}
