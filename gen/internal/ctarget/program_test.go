package ctarget_test

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/rootgen/rootgen/analyze"
	"github.com/rootgen/rootgen/gen"
)

func TestProgramsAreRightNearBoundariesAndAtAnyScale(t *testing.T) {
	needTools(t, "gcc")
	skipIfShort(t)
	builds := map[string]string{"cubicunit": "gcc -O1 -DFLUSH_TO_ZERO" + fusing(), "t2d22s2": "gcc -O0 " + sanitizers, "noparams": "gcc -O0", "kahan": "gcc -O0 -DM_SOFT_DOUBLE"}
	if names, _ := filepath.Glob(corpus + "*.rrc"); *everyModel {
		for _, name := range names {
			builds[strings.TrimSuffix(filepath.Base(name), ".rrc")] = "gcc -O1 -DFLUSH_TO_ZERO" + fusing()
		}
	}
	for name, build := range builds {
		t.Run(name, func(t *testing.T) {
			f := newFixtureBy(t, read(t, corpus+name+".rrc"), analyze.Unexpanded, gen.Options{})
			if !f.canBuild(build) {
				build = "gcc -O0"
			}
			f.addHard(name, 3)
			f.writePoints()
			f.runOnHost(build, f.verdicts())
		})
	}
}
