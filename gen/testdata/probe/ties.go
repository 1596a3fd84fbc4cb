package probe

import (
	"fmt"
	"math/rand"
)

// CheckTies makes sure that so many points are right, and mostly fast, for each one or two values at zero.
func CheckTies(m Model, points int) error {
	p := prober{m, rand.New(rand.NewSource(4))}
	for i := range p.Box {
		for j := range i + 1 {
			declined := 0
			for range points {
				x := p.uniform(1)
				x[i], x[j] = 0, 0
				want := orMinusOne(m.Exact(x))
				if err := m.checkPoint(x, want); err != nil {
					return err
				}
				lo, hi := p.around(x, -1e-9), p.around(x, 1e-9)
				lo[i], lo[j], hi[i], hi[j] = 0, 0, 0, 0
				n, proved := m.Within(lo, hi)
				if proved && n != want {
					return fmt.Errorf("%s: CountWithin is wrong about %x", m.Name, x)
				}
				if _, ok := m.Tiers["CountFast"](x); want >= 0 && (!ok || !proved || allocationsOf(func() { m.SolveInRoom(x) }) > 0) {
					declined++
				}
			}
			if declined > points/10 {
				return fmt.Errorf("%s: %d of %d points are slow with values %d and %d at zero", m.Name, declined, points, j, i)
			}
		}
	}
	return nil
}
