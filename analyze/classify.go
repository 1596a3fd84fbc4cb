package analyze

import (
	"context"
	"fmt"
	"sync/atomic"
	"time"

	"github.com/rootgen/rootgen/analyze/internal/classify"
	"github.com/rootgen/rootgen/analyze/internal/forms/poles"
	"github.com/rootgen/rootgen/analyze/internal/forms/sturm"
	"github.com/rootgen/rootgen/analyze/internal/hermite"
	"github.com/rootgen/rootgen/analyze/internal/model"
	"github.com/rootgen/rootgen/analyze/internal/support/checkpoint"
	"github.com/rootgen/rootgen/analyze/internal/unexpanded/restate"
)

type (
	// Findings are the counts, regions, formulas and polynomials of a Classification. Complete tells
	// whether no open region can have been missed, and Counts lists the counts in rising order.
	Findings = classify.Findings
	// A Region is a Count with an exact Sample point that lies off every boundary.
	Region = classify.Region
	// A Formula tells where a Count is taken, as Text and as Clauses in the signs of minors.
	Formula = classify.Formula
)

// A Method is a way from a model to formulas.
type Method string

// The methods. Both give the same counts.
const (
	Hermite Method = "hermite" // minors of Hermite matrices; the default
	Sturm   Method = "sturm"   // subresultants of an eliminating polynomial: far slower, for checking
)

// ClassifyOptions choose how to classify. The zero value is the default.
type ClassifyOptions struct {
	Method   Method
	Patterns bool // sample the complement of all minors, and list only the sign patterns that occur
	Expand   bool // expand the large minors too

	Boundaries bool // count on the strata of lower dimension too

	// Checkpoints names a folder in which finished work is kept, so that a later call resumes from it.
	Checkpoints string
	// Memory, if not 0, is the size in bytes that the process must not reach. Near it, Classify stops.
	Memory uint64
}

// A Classification tells which counts a model takes on open sets of parameter values, and where.
//
// Its samples have angle parameters in radians. Its polynomials have, for each, the cosine and the sine, and
// then the angle itself if the model compares that with a constant.
type Classification struct {
	Params []string `json:"params"`
	Method Method   `json:"method"`
	Findings
	Boundaries *Boundaries `json:"boundaries,omitempty"` // if asked for

	Model    *Model    `json:"model"`
	Analysis *Analysis `json:"analysis"` // nil if that is too large, or was not ready when it was stopped

	ofChart *Analysis // what the Findings describe, if the model has angle parameters
}

// Classify analyses and classifies a model.
//
// If ctx ends or a limit is reached, it returns within a moment with all that it has found, marked
// incomplete, and no error. A complete classification is the same in every run. A model that is too
// large to expand gets the counts that a fixed number of sample points show, and no formulas.
func Classify(ctx context.Context, m *Model, options ClassifyOptions) (*Classification, error) {
	c := &Classification{Params: m.UserNames(), Method: options.Method, Model: m}
	if c.Method == "" {
		c.Method = Hermite
	} else if c.Method != Hermite && c.Method != Sturm {
		return nil, fmt.Errorf("the method is %q or %q, not %q", Hermite, Sturm, c.Method)
	}
	var err error
	if options.Checkpoints != "" {
		if ctx, err = checkpoint.With(ctx, checkpoint.Store{Dir: options.Checkpoints, Worth: 20 * time.Millisecond}); err != nil {
			return nil, err
		}
	}
	// Angle parameters are classified in the tangents of their halves, which are no more in number.
	chart := m
	if m.Inputs != nil {
		chart = model.Chart(m)
	}
	var analysis, ofChart atomic.Pointer[Analysis] // the run may be left behind while it is still analysing
	settings := classify.Options{Patterns: options.Patterns, Expand: options.Expand, Memory: options.Memory, Probed: m}
	method := c.Method
	c.Findings, err = classify.Run(ctx, chart, settings, func(ctx context.Context) (*Analysis, error) {
		a, err := options.analysis(ctx, m, len(c.Params))
		if analysis.Store(a); err == nil && chart != m {
			a, err = options.analysis(ctx, chart, len(c.Params))
		}
		if ofChart.Store(a); err != nil || method == Hermite {
			return a, err
		}
		return checkpoint.Do(ctx, "sturm", chart, func() (*Analysis, error) {
			if a.Algebra == nil { // a pole count's guard does not serve the real and imaginary parts
				if a, err = hermite.Analyze(ctx, chart); err != nil {
					return nil, err
				}
			}
			return sturm.Analyze(ctx, chart, a)
		})
	})
	if c.Analysis, c.ofChart = analysis.Load(), ofChart.Load(); err == nil && chart != m && !c.IsProbed {
		c.Findings, err = classify.FromChart(ctx, c.Findings, m, c.ofChart)
	}
	if err == nil && options.Boundaries {
		c.Boundaries, err = findBoundaries(ctx, c, options.Memory)
	}
	if err != nil {
		return nil, err
	}
	return c, nil
}

// analysis fails with hermite.ErrOverBudget if that is not worth its cost. With many parameters a large one
// gives no regions and no formulas that can be read, so it is made only for those who ask for more than the usual.
func (o ClassifyOptions) analysis(ctx context.Context, m *Model, params int) (*Analysis, error) {
	const fewParams = 4
	return checkpoint.Do(ctx, "analysis", m, func() (*Analysis, error) {
		switch analysis, isPoleCount := poles.Analyze(m); {
		case isPoleCount:
			return analysis, nil
		case o.Checkpoints != "":
			return hermite.AnalyzeWithin(ctx, restate.Lighter(m), hermite.Unlimited)
		case params <= fewParams || o.Patterns || o.Expand || o.Boundaries || o.Method == Sturm:
			return hermite.AnalyzeWithin(ctx, restate.Lighter(m), hermite.Generous)
		}
		return moderateAnalysis(ctx, m)
	})
}

// Result returns what package gen needs, or nil if the classification was stopped before it had an analysis or a count.
func (c *Classification) Result() *Result {
	if c.Analysis == nil && len(c.Counts) == 0 {
		return nil
	}
	result := &Result{Model: c.Model, Analysis: c.Analysis}
	if c.Complete && len(c.Counts) > 0 {
		result.OpenCounts = c.Counts
	}
	return result
}
