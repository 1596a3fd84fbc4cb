package urdf

import (
	"fmt"
	"math"
	"math/big"
	"strconv"

	"gonum.org/v1/gonum/spatial/r3"
)

type vector [3]*big.Rat

var origin = vector{zero, zero, zero}

func (v vector) times(x *big.Rat) vector {
	return vector{product(v[0], x), product(v[1], x), product(v[2], x)}
}

func (v vector) float() r3.Vec { return r3.Vec{X: float(v[0]), Y: float(v[1]), Z: float(v[2])} }
func (v vector) isZero() bool  { return v[0].Sign() == 0 && v[1].Sign() == 0 && v[2].Sign() == 0 }

func (v vector) square() *big.Rat {
	return sum(sum(product(v[0], v[0]), product(v[1], v[1])), product(v[2], v[2]))
}

func (v vector) String() string {
	return fmt.Sprintf("[%s; %s; %s]", decimal(v[0]), decimal(v[1]), decimal(v[2]))
}

// An axis is a direction whose last coordinate that is not zero is positive.
type axis struct {
	along  vector
	length string // of along, as the model writes it
}

func coordinateAxis(i int) axis {
	along := origin
	along[i] = one
	return axis{along, "1"}
}

// letter returns x, y or z for a coordinate axis, and otherwise "".
func (a axis) letter() string {
	for i, letter := range []string{"x", "y", "z"} {
		if a.along[i].Cmp(one) == 0 && a.along.square().Cmp(one) == 0 {
			return letter
		}
	}
	return ""
}

// fromZ writes the shortest turn from the z axis to this one. For a unit vector u its quaternion is
// (1 + u·z, z × u), which is not zero since u·z ≥ 0.
func (a axis) fromZ() string {
	return fmt.Sprintf("rotation(%s, %s, %s, 0)", added(a.length, decimal(a.along[2])), decimal(negative(a.along[1])), decimal(a.along[0]))
}

// axis reads a joint's axis. The sign is -1 if the file's points the other way.
func (t *tidier) axis(j *joint) (a axis, sign *big.Rat, err error) {
	part, _, err := j.part("axis")
	if err != nil {
		return a, nil, err
	}
	numbers, err := part.numbers("xyz", "1 0 0")
	if err != nil {
		return a, nil, err
	}
	size := r3.Norm(vector{numbers[0].value, numbers[1].value, numbers[2].value}.float())
	if size < 1/maxMagnitude {
		return a, nil, part.errorf("the axis of %s has no direction", shown(j.name))
	}
	for i, n := range numbers {
		if a.along[i] = t.above(angleNoise*size, j, n); a.along[i].Sign() != 0 {
			sign = big.NewRat(int64(a.along[i].Sign()), 1)
		}
	}
	a.along = a.along.times(sign)
	whole := wholeMultiple(a.along)
	square := whole.square().Num()
	root := new(big.Int).Sqrt(square)
	switch {
	case new(big.Int).Mul(root, root).Cmp(square) == 0:
		return axis{whole, root.String()}, sign, nil
	case t.exact || square.Cmp(big.NewInt(maxSimpleSquare)) <= 0:
		return axis{whole, "sqrt(" + square.String() + ")"}, sign, nil
	}
	a.length = strconv.FormatFloat(math.Sqrt(float(a.along.square())), 'f', -1, 64)
	t.note(j, fmt.Sprintf("the length of the axis %s as %s", a.along, a.length))
	return a, sign, nil
}

// Each square root doubles the complex solutions. A simple direction such as (1, 1, 0) is worth that: it
// is meant exactly, and may meet other axes. Any other was rounded when the file was written.
const maxSimpleSquare = 100

// wholeMultiple returns the shortest vector of integers in a direction.
func wholeMultiple(v vector) vector {
	for i := range v {
		v = v.times(new(big.Rat).SetInt(v[i].Denom()))
	}
	common := new(big.Int)
	for _, x := range v {
		common.GCD(nil, nil, common, x.Num())
	}
	return v.times(new(big.Rat).SetFrac(big.NewInt(1), common))
}

// inverseOfLargest returns the factor that brings a direction within the range of float64.
func inverseOfLargest(v vector) *big.Rat {
	largest := zero
	for _, x := range v {
		if size := new(big.Rat).Abs(x); size.Cmp(largest) > 0 {
			largest = size
		}
	}
	return new(big.Rat).Inv(largest)
}
