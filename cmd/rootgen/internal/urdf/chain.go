package urdf

import (
	"fmt"
	"math/big"
	"slices"
)

// A chain is the way from the base to the tip, as exact motions.
type chain struct {
	*Robot
	Options
	tidier
	base, tip *link
	stages    []stage
	variables []*variable // in the order in which the chain meets them
}

// A stage is what one joint does.
type stage struct {
	crossing
	value   term // of the joint
	motions []motion
}

// A motion is a fixed shift, or else a turn about an axis or a slide along it.
type motion struct {
	kind  motionKind
	shift vector
	axis  axis
	by    term
}

type motionKind int

const (
	shifting motionKind = iota
	turning
	sliding
)

func (m motion) isIdle() bool {
	return m.kind == shifting && m.shift.isZero() || m.kind != shifting && m.by.isZero()
}

func (m motion) inverse() motion {
	if m.kind == shifting {
		m.shift = m.shift.times(negative(one))
	} else {
		m.by = m.by.times(negative(one))
	}
	return m
}

func (r *Robot) newChain(options Options) (*chain, error) {
	c := &chain{Robot: r, Options: options, tidier: tidier{exact: options.Exact}}
	var err error
	if c.base, err = r.base(options.Base); err != nil {
		return nil, err
	}
	if c.tip, err = r.tip(options.Tip, c.base); err != nil {
		return nil, err
	}
	path, err := r.path(c.base, c.tip)
	if err != nil {
		return nil, err
	}
	if err := c.findVariables(path); err != nil {
		return nil, err
	}
	for _, crossed := range path {
		s, err := c.newStage(crossed)
		if err != nil {
			return nil, err
		}
		c.stages = append(c.stages, s)
	}
	return c, nil
}

func (c *chain) newStage(crossed crossing) (stage, error) {
	s := stage{crossing: crossed, value: constant(plain(zero))}
	var err error
	if s.motions, err = c.originOf(s.joint); err != nil {
		return s, err
	}
	if s.moves() {
		axis, sign, err := c.axis(s.joint)
		if err != nil {
			return s, err
		}
		if s.value, err = c.valueOf(s.joint); err != nil {
			return s, err
		}
		own := motion{kind: sliding, axis: axis, by: s.value.times(sign)}
		if s.turns() {
			own.kind = turning
		}
		s.motions = append(s.motions, own)
	}
	s.motions = slices.DeleteFunc(s.motions, motion.isIdle)
	if s.upward {
		slices.Reverse(s.motions)
		for i, m := range s.motions {
			s.motions[i] = m.inverse()
		}
	}
	return s, nil
}

// originOf returns a joint's place on its parent: a shift, and then Rz(yaw)·Ry(pitch)·Rx(roll).
func (c *chain) originOf(j *joint) ([]motion, error) {
	part, _, err := j.part("origin")
	if err != nil {
		return nil, err
	}
	if _, ok := part.attributes["quat_xyzw"]; ok {
		return nil, part.errorf("quat_xyzw is not read; give the origin of %s as rpy", shown(j.name))
	}
	xyz, err := part.numbers("xyz", "0 0 0")
	if err != nil {
		return nil, err
	}
	rpy, err := part.numbers("rpy", "0 0 0")
	if err != nil {
		return nil, err
	}
	motions := []motion{{kind: shifting, shift: vector{c.length(j, xyz[0]), c.length(j, xyz[1]), c.length(j, xyz[2])}}}
	angles := fewestTurns([3]amount{c.angle(j, rpy[0]), c.angle(j, rpy[1]), c.angle(j, rpy[2])})
	for i, angle := range slices.Backward(angles[:]) {
		motions = append(motions, motion{kind: turning, axis: coordinateAxis(i), by: constant(angle)})
	}
	return motions, nil
}

// fewestTurns uses that (roll + 180°, 180° - pitch, yaw + 180°) is the same rotation.
func fewestTurns(rpy [3]amount) [3]amount {
	half := degrees(180)
	other := [3]amount{rpy[0].plus(half), half.minus(rpy[1]), rpy[2].plus(half)}
	saved := 0
	for i := range rpy {
		if rpy[i].plain.Sign() != 0 {
			return rpy
		}
		reduced := new(big.Int).Mod(sum(other[i].degrees, big.NewRat(179, 1)).Num(), big.NewInt(360))
		if other[i] = degrees(reduced.Int64() - 179); other[i].isZero() {
			saved++
		}
		if rpy[i].isZero() {
			saved--
		}
	}
	if saved > 0 {
		return other
	}
	return rpy
}

func (c *chain) span() string {
	return fmt.Sprintf("from %s to %s", shown(c.base.name), shown(c.tip.name))
}
