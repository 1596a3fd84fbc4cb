package urdf

import (
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"
)

const (
	angleNoise  = 1e-8
	lengthNoise = 1e-9
	nearMiss    = 2e-3 // an angle this near a right one is probably meant as that
)

// A tidier takes the rounding and the noise out of a file's numbers, and keeps a list of what it changed.
// Left in, they would turn an arm with parallel or meeting axes into an ill-conditioned general one.
type tidier struct {
	exact    bool // change nothing
	changes  []change
	warnings []string
}

type change struct {
	what   string
	joints []string
}

func (c change) String() string { return c.what + ", in " + strings.Join(c.joints, ", ") }

func (t *tidier) note(j *joint, what string) {
	i := slices.IndexFunc(t.changes, func(c change) bool { return c.what == what })
	if i < 0 {
		i, t.changes = len(t.changes), append(t.changes, change{what: what})
	}
	if name := shown(j.name); !slices.Contains(t.changes[i].joints, name) {
		t.changes[i].joints = append(t.changes[i].joints, name)
	}
}

func (t *tidier) warnf(at *element, format string, args ...any) {
	t.warnings = append(t.warnings, at.place+": warning: "+fmt.Sprintf(format, args...))
}

// nearestStep returns the multiple of 15° that is nearest a number, and its distance.
func nearestStep(n number) (inDegrees int64, distance float64) {
	inDegrees = 15 * int64(math.Round(float(n.value)/(math.Pi/12)))
	return inDegrees, math.Abs(plain(n.value).minus(degrees(inDegrees)).float())
}

// angle returns a multiple of 15° for a number that is one to the digits written.
func (t *tidier) angle(j *joint, n number) amount {
	tolerance := angleNoise
	if n.places >= 2 {
		tolerance = max(tolerance, math.Pow10(-n.places)/2)
	}
	if step, distance := nearestStep(n); !t.exact && step != 0 && step%90 == 0 && tolerance < distance && distance < nearMiss {
		t.warnf(j.element, "the angle %s in %s is not %d deg to its last digit, and is kept; if that is meant, write it in the model", n.text, shown(j.name), step)
	}
	return t.within(tolerance, j, n)
}

// limits takes out only the noise of right angles. A controller stops at 3.14, and not at π; and an exact
// 120° would bring in a square root, which doubles the complex solutions.
func (t *tidier) limits(j *joint, lower, upper number) limits {
	if written := (limits{plain(lower.value), plain(upper.value)}); !j.turns() || written.spanATurn() {
		return written
	}
	limit := func(n number) amount {
		if step, _ := nearestStep(n); step%90 != 0 {
			return plain(n.value)
		}
		return t.within(angleNoise, j, n)
	}
	return limits{limit(lower), limit(upper)}
}

func (t *tidier) within(tolerance float64, j *joint, n number) amount {
	step, distance := nearestStep(n)
	if t.exact || distance == 0 || distance > tolerance {
		return plain(n.value)
	}
	t.note(j, fmt.Sprintf("%s as %s", n.text, degrees(step)))
	return degrees(step)
}

func (t *tidier) length(j *joint, n number) *big.Rat { return t.above(lengthNoise, j, n) }

func (t *tidier) above(noise float64, j *joint, n number) *big.Rat {
	if t.exact || n.value.Sign() == 0 || math.Abs(float(n.value)) >= noise {
		return n.value
	}
	t.note(j, n.text+" as 0")
	return zero
}
