package urdf

import (
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"
)

const (
	maxMimicDepth  = 16
	maxMimicFactor = 16 // of an angle; it multiplies the degree
)

// A variable is the value of a joint that follows no other.
type variable struct {
	*joint
	name   string // in the model
	held   bool
	value  *amount // if it is held at one
	limits *limits // nil if there are none
}

type limits struct{ lo, hi amount }

// spanATurn works in float64, where ±3.141592653589793 is a whole turn, as it is in a model.
func (l limits) spanATurn() bool { return l.hi.minus(l.lo).float() >= 2*math.Pi }

// restricts reports whether the limits rule out any posture.
func (v *variable) restricts() bool { return v.limits != nil && !(v.turns() && v.limits.spanATurn()) }

func (c *chain) unknowns() []*variable {
	return slices.DeleteFunc(slices.Clone(c.variables), func(v *variable) bool { return v.held })
}

// parameters returns the joints that are held without a value.
func (c *chain) parameters() []*variable {
	return slices.DeleteFunc(slices.Clone(c.variables), func(v *variable) bool { return !v.held || v.value != nil })
}

func (c *chain) variableOf(j *joint) *variable {
	if i := slices.IndexFunc(c.variables, func(v *variable) bool { return v.joint == j }); i >= 0 {
		return c.variables[i]
	}
	return nil
}

// findVariables names the joints that move a path, and gives them their limits and holds.
func (c *chain) findVariables(path []crossing) error {
	for _, crossed := range path {
		if !crossed.moves() {
			continue
		}
		leader, relation, err := c.leaderOf(crossed.joint)
		if err != nil {
			return err
		}
		if relation.of = c.variableOf(leader); relation.of == nil {
			relation.of = &variable{joint: leader, name: fmt.Sprint("q", len(c.variables)+1)}
			c.variables = append(c.variables, relation.of)
			err = c.narrow(leader, term{relation.of, one, plain(zero)})
		}
		if err == nil && leader != crossed.joint && relation.factor.Sign() != 0 {
			err = c.narrow(crossed.joint, relation)
		}
		if err != nil {
			return err
		}
	}
	if len(c.variables) == 0 {
		return fmt.Errorf("%s: no joint %s moves; choose another --base or --tip", c.file, c.span())
	}
	for _, hold := range c.Hold {
		if err := c.hold(hold); err != nil {
			return err
		}
	}
	for _, v := range c.unknowns() {
		if v.limits != nil && !v.limits.lo.less(v.limits.hi) {
			c.warnf(v.element, "the limits of %s leave it only the value %s; give --no-limits, or --hold it", shown(v.joint.name), v.limits.lo)
		}
	}
	return nil
}

// leaderOf follows mimic elements from a moving joint, whose value is factor·leader + offset.
func (c *chain) leaderOf(j *joint) (*joint, term, error) {
	relation := term{factor: one, offset: plain(zero)}
	for range maxMimicDepth {
		if !j.turns() && j.kind != "prismatic" {
			return nil, relation, j.errorf("joint %s has type %s, and a chain may have revolute, continuous, prismatic and fixed ones; to leave it out, give --base %s",
				shown(j.name), shown(j.kind), shown(j.child.name))
		}
		mimic, found, err := j.part("mimic")
		if err != nil || !found {
			return j, relation, err
		}
		leader := c.jointNamed[mimic.attributes["joint"]]
		if leader == nil || !leader.moves() {
			return nil, relation, mimic.errorf("%s mimics %s, which is not a moving joint of this file", shown(j.name), shown(mimic.attributes["joint"]))
		}
		multiplier, err := mimic.numbers("multiplier", "1")
		if err != nil {
			return nil, relation, err
		}
		offset, err := mimic.numbers("offset", "0")
		if err != nil {
			return nil, relation, err
		}
		relation.offset = relation.offset.plus(c.offset(j, offset[0]).times(relation.factor))
		relation.factor, j = product(relation.factor, multiplier[0].value), leader
	}
	return nil, relation, j.errorf("the mimic elements of %s go round in a loop, or through more than %d joints", shown(j.name), maxMimicDepth)
}

func (c *chain) offset(j *joint, n number) amount {
	if j.turns() {
		return c.angle(j, n)
	}
	return plain(c.length(j, n))
}

// narrow restricts a variable by the limits of a joint whose value is a term in it.
func (c *chain) narrow(j *joint, value term) error {
	if c.NoLimits || j.kind == "continuous" {
		return nil
	}
	part, found, err := j.part("limit")
	if err != nil {
		return err
	} else if !found {
		c.warnf(j.element, "joint %s has no <limit>, and is taken to have none", shown(j.name))
		return nil
	}
	lower, err := part.numbers("lower", "0")
	if err != nil {
		return err
	}
	upper, err := part.numbers("upper", "0")
	if err != nil {
		return err
	}
	if lower[0].value.Cmp(upper[0].value) > 0 {
		return part.errorf("the lower limit of %s is above the upper one; mend them, or give --no-limits", shown(j.name))
	}
	v, own, inverse := value.of, c.limits(j, lower[0], upper[0]), new(big.Rat).Inv(value.factor)
	lo, hi := own.lo.minus(value.offset).times(inverse), own.hi.minus(value.offset).times(inverse)
	if inverse.Sign() < 0 {
		lo, hi = hi, lo
	}
	if v.limits != nil && lo.less(v.limits.lo) {
		lo = v.limits.lo
	}
	if v.limits != nil && v.limits.hi.less(hi) {
		hi = v.limits.hi
	}
	if v.limits = new(limits{lo, hi}); hi.less(lo) {
		return part.errorf("%s is outside its limits wherever %s is within its own; mend them, or give --no-limits", shown(j.name), shown(v.joint.name))
	}
	return nil
}

// hold reads JOINT or JOINT=VALUE.
func (c *chain) hold(argument string) error {
	name, text, hasValue := argument, "", false
	if i := strings.LastIndex(argument, "="); i >= 0 && c.jointNamed[plainName(argument)] == nil {
		name, text, hasValue = argument[:i], argument[i+1:], true
	}
	v := c.variableOf(c.jointNamed[plainName(name)])
	switch {
	case v == nil:
		return fmt.Errorf("%s: --hold %s: the joints that move freely %s are %s", c.file, shown(name), c.span(), jointNames(c.variables))
	case v.held:
		return fmt.Errorf("--hold %s is given twice; keep one", shown(name))
	}
	if v.held = true; !hasValue {
		return nil
	}
	value, ok := parseHeld(text)
	switch {
	case !v.turns() && (!ok || value.degrees.Sign() != 0):
		return fmt.Errorf("--hold %s: write a length in metres, such as 0.25", shown(argument))
	case !ok:
		return fmt.Errorf("--hold %s: write an angle, such as 0.5, 90deg or -pi/2", shown(argument))
	case v.restricts() && (value.float() < v.limits.lo.float() || value.float() > v.limits.hi.float()):
		return fmt.Errorf("--hold %s is outside the joint's limits, %s to %s; choose another value, or give --no-limits", shown(argument), v.limits.lo, v.limits.hi)
	}
	v.value = &value
	return nil
}

// valueOf returns a moving joint's value as the model writes it.
func (c *chain) valueOf(j *joint) (term, error) {
	leader, value, err := c.leaderOf(j)
	if err != nil {
		return value, err
	}
	switch value.of = c.variableOf(leader); {
	case value.factor.Sign() == 0:
		value = constant(value.offset)
	case value.of.value != nil:
		value = constant(value.of.value.times(value.factor).plus(value.offset))
	case j.turns() != leader.turns():
		return value, j.errorf("%s mimics %s, but one turns and the other slides, which is not polynomial; give --hold %[2]s=VALUE", shown(j.name), shown(leader.name))
	case j.turns() && (!value.factor.IsInt() || math.Abs(float(value.factor)) > maxMimicFactor):
		return value, j.errorf("%s turns %s times as far as %s, and a model takes only whole multiples of an angle, up to %d; give --hold %[3]s=VALUE",
			shown(j.name), shown(decimal(value.factor)), shown(leader.name), maxMimicFactor)
	}
	if math.Abs(float(value.factor)) > maxMagnitude || math.Abs(value.offset.float()) > maxMagnitude {
		return value, j.errorf("the mimic element of %s gives a number past the limit of %g", shown(j.name), maxMagnitude)
	}
	if !j.turns() && value.offset.degrees.Sign() != 0 {
		return value, j.errorf("%s slides as %s turns, so hold that in radians", shown(j.name), shown(leader.name))
	}
	return value, nil
}

func jointNames(variables []*variable) string {
	names := make([]string, len(variables))
	for i, v := range variables {
		names[i] = shown(v.joint.name)
	}
	return listed(names, ", ")
}
