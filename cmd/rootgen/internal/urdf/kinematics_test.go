package urdf_test

import (
	"encoding/xml"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/rootgen/rootgen/analyze"
	"github.com/rootgen/rootgen/cmd/rootgen/internal/urdf"
)

// A plainRobot is a second reading of a file, with forward kinematics straight from the specification.
type plainRobot struct {
	Joints []plainJoint `xml:"joint"`
}

type plainJoint struct {
	Name   string `xml:"name,attr"`
	Type   string `xml:"type,attr"`
	Parent tag    `xml:"parent"`
	Child  tag    `xml:"child"`
	Origin tag    `xml:"origin"`
	Axis   tag    `xml:"axis"`
	Limit  tag    `xml:"limit"`
	Mimic  tag    `xml:"mimic"`
}

type tag struct {
	Link       string   `xml:"link,attr"`
	Joint      string   `xml:"joint,attr"`
	XYZ        string   `xml:"xyz,attr"`
	RPY        string   `xml:"rpy,attr"`
	Lower      float64  `xml:"lower,attr"`
	Upper      float64  `xml:"upper,attr"`
	Offset     float64  `xml:"offset,attr"`
	Multiplier *float64 `xml:"multiplier,attr"`
}

func triple(text string, byDefault [3]float64) [3]float64 {
	_, _ = fmt.Sscan(text, &byDefault[0], &byDefault[1], &byDefault[2])
	return byDefault
}

// screw returns exp of a twist: a turn about an axis, or a slide along it.
func screw(axis [3]float64, by float64, turns bool) *mat.Dense {
	by /= math.Sqrt(axis[0]*axis[0] + axis[1]*axis[1] + axis[2]*axis[2])
	x, y, z := axis[0]*by, axis[1]*by, axis[2]*by
	twist := []float64{0, 0, 0, x, 0, 0, 0, y, 0, 0, 0, z, 0, 0, 0, 0}
	if turns {
		twist = []float64{0, -z, y, 0, z, 0, -x, 0, -y, x, 0, 0, 0, 0, 0, 0}
	}
	var m mat.Dense
	m.Exp(mat.NewDense(4, 4, twist))
	return &m
}

func (j plainJoint) value(values map[string]float64) float64 {
	if j.Mimic.Joint == "" {
		return values[j.Name]
	} else if j.Mimic.Multiplier == nil {
		return values[j.Mimic.Joint] + j.Mimic.Offset
	}
	return *j.Mimic.Multiplier*values[j.Mimic.Joint] + j.Mimic.Offset
}

// frameOf returns a link's frame in that of the root.
func (r plainRobot) frameOf(link string, values map[string]float64) *mat.Dense {
	x, y, z := [3]float64{1, 0, 0}, [3]float64{0, 1, 0}, [3]float64{0, 0, 1}
	i := slices.IndexFunc(r.Joints, func(j plainJoint) bool { return j.Child.Link == link })
	if i < 0 {
		return screw(x, 0, false)
	}
	j := r.Joints[i]
	xyz, rpy := triple(j.Origin.XYZ, [3]float64{}), triple(j.Origin.RPY, [3]float64{})
	var m mat.Dense
	m.Product(r.frameOf(j.Parent.Link, values), screw(x, xyz[0], false), screw(y, xyz[1], false), screw(z, xyz[2], false),
		screw(z, rpy[2], true), screw(y, rpy[1], true), screw(x, rpy[0], true), screw(triple(j.Axis.XYZ, x), j.value(values), j.Type != "prismatic"))
	return &m
}

// pose returns x, y, z, qw, qx, qy, qz. The quaternion is 4·qw times the unit one.
func (r plainRobot) pose(base, tip string, values map[string]float64) []float64 {
	var m mat.Dense
	if err := m.Solve(r.frameOf(base, values), r.frameOf(tip, values)); err != nil {
		panic(err)
	}
	return []float64{m.At(0, 3), m.At(1, 3), m.At(2, 3), mat.Trace(&m), m.At(2, 1) - m.At(1, 2), m.At(0, 2) - m.At(2, 0), m.At(1, 0) - m.At(0, 1)}
}

func (r plainRobot) withinLimits(values map[string]float64) bool {
	return !slices.ContainsFunc(r.Joints, func(j plainJoint) bool {
		return j.Type != "fixed" && j.Type != "continuous" && (j.value(values) < j.Limit.Lower || j.value(values) > j.Limit.Upper)
	})
}

// posture returns random values, within all limits or else with just one leader outside.
func (r plainRobot) posture(random *rand.Rand, held map[string]float64, outside string) map[string]float64 {
	for {
		values := map[string]float64{}
		for _, j := range r.Joints {
			if value, ok := held[j.Name]; ok {
				values[j.Name] = value
			} else if j.Type == "continuous" {
				values[j.Name] = 6 * (random.Float64() - 0.5)
			} else if j.Type != "fixed" {
				values[j.Name] = j.Limit.Lower + (j.Limit.Upper-j.Limit.Lower)*random.Float64()
			}
		}
		if !r.withinLimits(values) {
			continue
		}
		for outside != "" && r.withinLimits(values) {
			values[outside] += 0.05
		}
		return values
	}
}

// unrounded is what the files' rounded right angles stand for.
var unrounded = strings.NewReplacer("1.5708 ", "1.5707963267948966 ", "1.570796325 ", "1.5707963267948966 ", "1.57 ", "1.5707963267948966 ")

func TestSolveFindsTheJointValuesAgain(t *testing.T) {
	for _, c := range []struct {
		name, file string
		options    urdf.Options
		joints     string             // q1, q2, ...
		held       map[string]float64 // at a value
		limited    string             // a joint to move past a limit
	}{
		{name: "leg", file: "walker", options: urdf.Options{Base: "body", Tip: "left_foot", Position: true}, joints: "left_hip left_swing left_knee", limited: "left_knee"},
		{name: "leg from a side frame", file: "walker", options: urdf.Options{Base: "sensor", Tip: "right_foot", Position: true}, joints: "right_hip right_swing right_knee"},
		{name: "foot to foot", file: "walker", joints: "left_knee left_swing left_hip right_hip right_swing right_knee",
			options: urdf.Options{Base: "left_foot", Tip: "right_foot", Position: true, Hold: []string{"left_knee=-pi/2", "left_hip", "right_swing=0.4"}},
			held:    map[string]float64{"left_knee": -math.Pi / 2, "right_swing": 0.4}},
		{name: "every type", file: "crane", options: urdf.Options{Base: "floor", Tip: "hook", Position: true}, joints: "slew luff extend", limited: "extend"},
		{name: "every type backwards", file: "crane", options: urdf.Options{Base: "hook", Tip: "floor", Position: true}, joints: "extend luff slew", limited: "luff"},
		{name: "irrational axes", file: "skew", options: urdf.Options{Base: "floor", Tip: "hand", Position: true}, joints: "lift turn bend"},
		{name: "mimics", file: "finger", options: urdf.Options{Base: "palm", Tip: "tip", Position: true}, joints: "rail motor curl", limited: "curl"},
		{name: "a mimic's own limit", file: "finger", options: urdf.Options{Base: "palm", Tip: "tip", Position: true}, joints: "rail motor curl", limited: "motor"},
		{name: "six joints", file: "six", options: urdf.Options{Base: "base", Tip: "tool"}, joints: "waist shoulder elbow roll pitch twist", limited: "pitch"},
		{name: "seven joints", file: "seven", options: urdf.Options{Base: "foot", Tip: "hand", Hold: []string{"j7"}}, joints: "j1 j2 j3 j4 j5 j6 j7", limited: "j4"},
	} {
		t.Run(c.name, func(t *testing.T) {
			text := sample(t, c.file)
			var robot plainRobot
			if err := xml.Unmarshal([]byte(unrounded.Replace(text)), &robot); err != nil {
				t.Fatal(err)
			}
			m, random := parsed(t, mustImport(t, text, c.options).Text), rand.New(rand.NewPCG(5, 6))
			for _, outside := range []string{"", c.limited} {
				values := robot.posture(random, c.held, outside)
				named := map[string]float64{}
				for i, joint := range strings.Fields(c.joints) {
					named[fmt.Sprint("q", i+1)] = values[joint]
				}
				for i, x := range robot.pose(c.options.Base, c.options.Tip, values) {
					named[strings.Fields("x y z qw qx qy qz")[i]] = x
				}
				if found := isSolution(t, m, named); found != (outside == "") {
					t.Errorf("with %q past its limit, finding %v is %v", outside, named, found)
				}
			}
		})
	}
}

func parsed(t *testing.T, text string) *analyze.Model {
	t.Helper()
	m, err := analyze.Parse("imported.rrc", []byte(text))
	if err != nil {
		t.Fatalf("%v\n%s", err, text)
	} else if len(m.Doubts) > 0 {
		t.Errorf("%v\n%s", m.Doubts, text)
	}
	return m
}

// isSolution reports whether Solve, at the named values of the parameters, gives those of the unknowns.
func isSolution(t *testing.T, m *analyze.Model, named map[string]float64) bool {
	var point []*big.Rat
	for _, name := range m.UserNames() {
		point = append(point, new(big.Rat).SetFloat64(named[name]))
	}
	solutions, err := analyze.Solve(t.Context(), m, m.InnerPoint(point), 15)
	if err != nil {
		t.Fatal(err)
	}
	return slices.ContainsFunc(solutions.Real, func(s analyze.Solution) bool {
		return !slices.ContainsFunc(s.Values, func(v analyze.Value) bool {
			got, _ := strconv.ParseFloat(v.Lo, 64)
			return math.Abs(math.Remainder(got-named[v.Name], 2*math.Pi)) > 1e-9
		})
	})
}
