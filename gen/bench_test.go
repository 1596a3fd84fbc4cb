package gen_test

import (
	"fmt"
	"path"
	"strings"
	"testing"

	"github.com/rootgen/rootgen/analyze"
	"github.com/rootgen/rootgen/gen"
)

// BenchmarkPackages generates each model with Solve, and times the package in a process of its own. Its own time is gen's.
func BenchmarkPackages(b *testing.B) {
	for _, model := range strings.Fields(`arm2r quartic pid cusp3r p3p large/gps4 large/decic large/ccdface large/jerk3 large/rrr3
		large/ur479 large/beziers large/irf169 large/rrs3 large/ur5 large/puma large/fivepoint large/crx large/general6r large/stewart`) {
		name := path.Base(model)
		b.Run(name, func(b *testing.B) {
			m := newProbedModule(b)
			m.route = analyze.Cheapest
			for b.Loop() {
				m.add(corpusText(b, model), gen.Options{Package: name, Solve: true}, false)
			}
			output, err := m.run("Time", []string{name}, 2000, []string{"GOMAXPROCS=1"})
			for line := range strings.Lines(output) {
				value, unit := 0.0, ""
				if _, unread := fmt.Sscan(line, &value, &unit); err != nil || unread != nil {
					b.Fatal(output, err)
				}
				b.ReportMetric(value, unit)
			}
		})
	}
}
