package probe

import (
	"fmt"
	"math"
	"math/rand"
	"slices"
)

// arms has each joint's offset, length and twist in degrees, as the corpus's Denavit-Hartenberg tables do.
var arms = map[string][6][3]float64{
	"ur5":  {{0.089159, 0, 90}, {0, -0.425, 0}, {0, -0.39225, 0}, {0.10915, 0, 90}, {0.09465, 0, -90}, {0.0823, 0, 0}},
	"puma": {{0.6718, 0, 90}, {0, 0.4318, 0}, {0.15005, 0.0203, -90}, {0.4318, 0, 90}, {0, 0, -90}, {0, 0, 0}},
	"crx":  {{0.245, 0, -90}, {0, 0.71, 180}, {0, 0, -90}, {0.54, 0, 90}, {0.15, 0, -90}, {0.16, 0, 0}},
}

// stretched is the third joint's angle at which the elbow is straight.
var stretched = map[string]float64{"ur5": 0, "puma": -math.Atan2(0.4318, 0.0203), "crx": -math.Pi / 2}

type quaternion [4]float64

func (p quaternion) times(q quaternion) quaternion {
	return quaternion{
		p[0]*q[0] - p[1]*q[1] - p[2]*q[2] - p[3]*q[3], p[0]*q[1] + p[1]*q[0] + p[2]*q[3] - p[3]*q[2],
		p[0]*q[2] - p[1]*q[3] + p[2]*q[0] + p[3]*q[1], p[0]*q[3] + p[1]*q[2] - p[2]*q[1] + p[3]*q[0],
	}
}

// moved returns from plus v turned by the unit quaternion.
func (p quaternion) moved(from, v [3]float64) [3]float64 {
	turned := p.times(quaternion{0, v[0], v[1], v[2]}).times(quaternion{p[0], -p[1], -p[2], -p[3]})
	return [3]float64{from[0] + turned[1], from[1] + turned[2], from[2] + turned[3]}
}

func turn(axis int, angle float64) (q quaternion) {
	q[1+axis], q[0] = math.Sincos(angle / 2)
	return q
}

// PlantPose returns joint angles and their pose. Unless gap is 1, the elbow or the wrist is that far from singular.
func PlantPose(name string, random *rand.Rand, gap float64) (point, angles []float64) {
	for range 6 {
		angles = append(angles, 0.3+2.5*random.Float64())
	}
	if gap < 1 && random.Intn(2) == 0 {
		angles[2] = stretched[name] + gap
	} else if gap < 1 {
		angles[4] = gap
	}
	q, at := quaternion{1}, [3]float64{}
	for i, joint := range arms[name] {
		q = q.times(turn(2, angles[i]))
		at = q.moved(at, [3]float64{joint[1], 0, joint[0]})
		q = q.times(turn(0, joint[2]*math.Pi/180))
	}
	return append(at[:], q[:]...), angles
}

// plantMotion returns five points as two cameras see them, and the essential matrix of their motion.
func plantMotion(random *rand.Rand) (point, essential []float64) {
	draw := func() float64 { return random.Float64() - 0.5 }
	q, t := turn(0, draw()).times(turn(1, draw())).times(turn(2, draw())), [3]float64{draw(), draw(), draw()}
	for range 5 {
		p := [3]float64{3 * draw(), 3 * draw(), 3 + 2*draw()}
		seen := q.moved(t, p)
		point = append(point, p[0]/p[2], p[1]/p[2], seen[0]/seen[2], seen[1]/seen[2])
	}
	essential = make([]float64, 9)
	for j, axis := range [][3]float64{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}} {
		r := q.moved([3]float64{}, axis)
		essential[j], essential[3+j], essential[6+j] = t[1]*r[2]-t[2]*r[1], t[2]*r[0]-t[0]*r[2], t[0]*r[1]-t[1]*r[0]
	}
	for i := range essential {
		essential[i] /= essential[8]
	}
	return point, essential[:8]
}

// CheckPlanted makes points from known solutions, up to and on singularities, and then walks to folds.
func CheckPlanted(m Model, rounds int) error {
	p := prober{m, rand.New(rand.NewSource(2))}
	var points [][]float64
	for range rounds {
		for _, gap := range []float64{1, 1e-3, 1e-6, 1e-9, 1e-12, 1e-15, 0} {
			x, planted := plantMotion(p.random)
			tolerance := 1e-6
			if _, isArm := arms[m.Name]; isArm {
				x, planted = PlantPose(m.Name, p.random, gap)
				tolerance = 1e-11 / gap // a rounding of the pose moves a solution by that rounding over the gap
			}
			if found := m.Solve(x); gap >= 1e-6 && !has(found, planted, tolerance) {
				return fmt.Errorf("%s: Solve%x is wrong: %v lacks %v", m.Name, x, found, planted)
			}
			if gap == 1 && allocationsOf(func() { m.SolveInRoom(x) })+allocationsOf(m.Step(x, p.around(x, 1e-4))) > 0 {
				return fmt.Errorf("%s: Solve or Track allocates at %x", m.Name, x)
			}
			points = append(points, x)
		}
	}
	for _, x := range slices.Concat(points, p.nearBoundaries(12*rounds, false)) {
		if err := m.checkPoint(x, orMinusOne(m.Exact(x))); err != nil {
			return err
		}
	}
	if err := p.checkPaths(nil, nil); err != nil {
		return fmt.Errorf("%s: %w", m.Name, err)
	}
	fmt.Printf("%s: planted points right\n", m.Name)
	return nil
}
