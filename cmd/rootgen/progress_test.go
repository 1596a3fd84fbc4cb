package main

import (
	"testing"
	"time"
)

func TestTimeLeftFollowsThePaceOfThePhase(t *testing.T) {
	var j job
	j.report("minors", 0.25)
	if phase, _, words := j.status(j.phaseStart.Add(10 * time.Second)); phase != "minors" || words != "25%, about 30s left" {
		t.Errorf("got %s: %s", phase, words)
	}
	if _, _, words := j.status(j.phaseStart.Add(time.Minute)); words != "25%" {
		t.Errorf("a phase that stands still shows %q", words)
	}
	j.report("tables", 0.5)
	if _, _, words := j.status(j.phaseStart); words != "50%" {
		t.Errorf("a phase that has just begun shows %q", words)
	}
}
