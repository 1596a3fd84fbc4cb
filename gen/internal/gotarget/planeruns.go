package gotarget

import (
	"fmt"

	"github.com/rootgen/rootgen/gen/internal/planes"
)

// A PlaneRun is the run for a special plane of an unexpanded program.
type PlaneRun struct {
	Plane *planes.Plane
	Run   *Run
}

type planeRunView struct {
	linesView
	planeText
}

// PlaneRuns returns the views of a run's planes.
func (l linesView) PlaneRuns() (views []planeRunView) {
	for i, p := range l.Planes {
		own := linesView{p.Run, fmt.Sprintf("%sWhere%d", l.Verb, i+1), len(p.Plane.Kept), l.names}
		views = append(views, planeRunView{own, planeText{p.Plane, l.names}})
	}
	return views
}
