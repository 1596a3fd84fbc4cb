package classify

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/resultant"
	"github.com/rootgen/rootgen/analyze/internal/geometry/cad"
	"github.com/rootgen/rootgen/analyze/internal/hermite"
	"github.com/rootgen/rootgen/analyze/internal/model"
	"github.com/rootgen/rootgen/analyze/internal/notation"
	"github.com/rootgen/rootgen/analyze/internal/support/checkpoint"
	"github.com/rootgen/rootgen/analyze/internal/support/parallel"
	"github.com/rootgen/rootgen/analyze/internal/support/progress"
)

// Options choose what a classification does beyond the usual.
type Options struct {
	Patterns bool   // sample the complement of all minors, and list only the sign patterns that occur
	Expand   bool   // expand the large minors too
	Memory   uint64 // stop before the process holds this many bytes; 0 for no limit

	// Probed is the model whose counts are sought at points if there is no analysis. It has its angle
	// parameters, where the one that is classified is their chart.
	Probed *model.Model
}

var errTooLarge = errors.New("the boundary is too large to expand")

// A run is a classification under way. Its goroutines may outlive it by a moment if it is stopped, so
// that no long step of theirs can hold up the answer.
type run struct {
	model   *model.Model
	options Options

	isOver atomic.Bool
	probe  atomic.Pointer[probe] // nil unless the analysis is slow or fails

	mutex sync.Mutex
	state
	phase string
	share float64
}

// state is what a run has published so far.
type state struct {
	search  *search // nil until the analysis is ready
	table   minors
	sampled *survey // nil until sampling starts
}

func (r *run) current() state {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	return r.state
}

func (r *run) publish(s state) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.state = s
}

// Run classifies a model by the analysis that analyse makes of it. If ctx ends or a limit is reached, it
// returns at once with what it has.
func Run(ctx context.Context, m *model.Model, options Options, analyse func(context.Context) (*hermite.Analysis, error)) (Findings, error) {
	r := &run{model: m, options: options, phase: "analysing"}
	defer r.isOver.Store(true)
	reporting := progress.With(ctx, func(phase string, share float64) { r.report(ctx, phase, share) })
	reason, err := Within(reporting, options.Memory, func(ctx context.Context) error {
		_, err := parallel.Await(ctx, func() (struct{}, error) { return struct{}{}, r.work(ctx, analyse) })
		return err
	})
	if err != nil {
		return Findings{}, err
	}
	return r.conclude(ctx, reason)
}

// report passes progress on to the caller's listener, with the counts found so far. An empty phase repeats the last.
func (r *run) report(caller context.Context, phase string, share float64) {
	r.mutex.Lock()
	if phase != "" {
		r.phase, r.share = phase, share
	}
	phase, share, s := r.phase, r.share, r.search
	r.mutex.Unlock()
	var counts []int
	if s != nil {
		counts = s.countsSoFar()
	} else if p := r.probe.Load(); p != nil {
		counts = countsOf(p.list())
	}
	if len(counts) > 0 {
		phase += " (counts so far: " + notation.Integers(counts) + ")"
	}
	const steps = 1 << 20
	if !r.isOver.Load() {
		progress.Report(caller, phase, int(share*steps), steps)
	}
}

func (r *run) work(ctx context.Context, analyse func(context.Context) (*hermite.Analysis, error)) error {
	a, err := r.analyseOrProbe(ctx, analyse)
	if err != nil {
		return err
	}
	announce := func() { progress.Report(ctx, "", 0, 1) }
	s := newSearch(newGauge(r.model, a), announce)
	if p := r.probe.Load(); p != nil && p.model == r.model {
		for _, probed := range p.list() {
			if region, ok := s.regionAt(probed.Sample); ok {
				s.found.add(region)
			}
		}
	}
	r.publish(state{search: s, table: noMinors(a)})
	beside, stop := context.WithCancel(ctx)
	defer stop()
	go r.searchBeside(beside)
	if err = r.sample(ctx, a); errors.Is(err, errTooLarge) || errors.Is(err, resultant.ErrTooLarge) {
		stop()
		r.searchAlone(ctx)
		return errTooLarge
	}
	return err
}

// analyseOrProbe starts a probe beside an analysis that is slow, and lets that finish if the analysis is too large.
func (r *run) analyseOrProbe(ctx context.Context, analyse func(context.Context) (*hermite.Analysis, error)) (*hermite.Analysis, error) {
	if r.options.Probed == nil {
		return analyse(ctx)
	}
	const delay = 2 * time.Second
	var isAlone atomic.Bool
	beside, stop := context.WithCancel(progress.With(ctx, func(phase string, share float64) {
		if isAlone.Load() {
			progress.Of(ctx)(phase, share)
		}
	}))
	defer stop()
	runProbe := sync.OnceValue(func() error { return probeModel(beside, r.options.Probed, r.probe.Store) })
	defer time.AfterFunc(delay, func() { _ = runProbe() }).Stop() // its error is kept for the call below
	a, err := analyse(ctx)
	if errors.Is(err, hermite.ErrOverBudget) && !errors.Is(err, hermite.ErrUnsolvable) {
		isAlone.Store(true)
		err = cmp.Or(runProbe(), errTooLarge)
	}
	return a, err
}

// sample expands the boundary and surveys a point in each component of its complement.
func (r *run) sample(ctx context.Context, a *hermite.Analysis) error {
	s := r.current()
	expand := func(determinants bool, maxTerms int, needed bool) (err error) {
		var all bool
		if s.table, all, err = s.table.expand(ctx, a, determinants, maxTerms); err != nil {
			return err
		}
		if r.publish(s); needed && !all {
			return errTooLarge
		}
		return nil
	}
	if err := expand(false, readableTerms, false); err != nil {
		return err
	}
	if err := expand(true, largestTerms, true); err != nil {
		return err
	}
	if r.options.Patterns || r.options.Expand {
		if err := expand(false, largestTerms, r.options.Patterns); err != nil {
			return err
		}
	}
	names := newCatalogue(r.model, a, s.table)
	_, watched := names.watched(r.options.Patterns)
	s.sampled = newSurvey(watched)
	r.publish(s)
	subject, err := checkpoint.Digest(ctx, surveyJob{r.model, a, watched})
	if err != nil {
		return err
	}
	problem := cad.Problem{Vars: len(r.model.Params), Boundaries: names.boundaries(r.options.Patterns), Domain: r.model.Assumptions, Factored: true}
	return samplePoints(ctx, problem, func(points [][]*big.Rat) error {
		regions, err := checkpoint.Do(ctx, "regions", batchJob{subject, points}, func() ([]Region, error) {
			s.search.shortcut.expect(ctx, len(points), a, s.table)
			return s.search.surveyed(ctx, points, watched)
		})
		for _, region := range regions {
			s.sampled.add(region)
		}
		return err
	})
}

// searchBeside searches while the sample points are computed. It rests more and more once no new count comes.
func (r *run) searchBeside(ctx context.Context) {
	const eager = 200 * time.Millisecond
	const brief = 5 * time.Second // most runs are over by then, so until then the sample points come first
	start := time.Now()
	deadline, limited := ctx.Deadline()
	hasTime := !limited || deadline.Sub(start) > 6*brief
	for s := r.current().search; !r.isExhausted() && ctx.Err() == nil; {
		before := time.Now()
		s.step(ctx, r.current().table)
		_, lastNews := s.progress()
		// Beyond two parameters the regions may never be complete, and then the search is all there is.
		patience := max(eager, 2*lastNews.Sub(start))
		if len(r.model.Params) > 2 {
			patience = max(patience, brief)
		}
		rest := min(15, max(0, time.Since(lastNews)/patience)) * time.Since(before)
		if elapsed := time.Since(start); hasTime && eager < elapsed && elapsed < brief {
			rest = max(rest, 7*time.Since(before))
		}
		select {
		case <-ctx.Done():
		case <-time.After(rest):
		}
	}
}

// searchAlone searches on all cores for a fixed number of lines.
func (r *run) searchAlone(ctx context.Context) {
	const lines = 20000
	s := r.current()
	first, _ := s.search.progress()
	_ = parallel.Each(ctx, runtime.GOMAXPROCS(0), func(int) error { // Run reads the error from ctx
		for done := first; done < first+lines && !r.isExhausted() && ctx.Err() == nil; done, _ = s.search.progress() {
			progress.Report(ctx, "searching along lines", done-first, lines)
			s.search.step(ctx, s.table)
		}
		return nil
	})
}

// isExhausted reports whether more lines can show no more counts.
func (r *run) isExhausted() bool {
	s := r.current().search
	lines, _ := s.progress()
	return len(r.model.Params) == 0 || len(r.model.Params) == 1 && lines > 0 || slices.Equal(s.countsSoFar(), s.possible)
}

// conclude gathers the findings. Complete ones rest on the sample points alone, and so are the same in every run.
func (r *run) conclude(ctx context.Context, reason Reason) (Findings, error) {
	s := r.current()
	f := Findings{
		Complete: reason == "", Stopped: reason, Inequalities: inequalities(r.model),
		Counts: []int{}, Regions: []Region{}, Formulas: []Formula{}, Polynomials: []Polynomial{}, Matrices: []Matrix{},
	}
	if s.search == nil {
		if p := r.probe.Load(); p != nil {
			f.CountsProved, f.Regions = p.hasAll(), append(f.Regions, p.list()...)
			f.Counts, f.Complex, f.IsProbed = countsOf(f.Regions), p.program.Complex, true
		}
		return f, nil
	}
	a, all := s.search.analysis, newSurvey(nil)
	if s.sampled != nil {
		f.Regions = append(f.Regions, s.sampled.list()...)
	}
	for _, region := range f.Regions {
		all.add(region)
	}
	for _, region := range s.search.found.list() {
		if _, isNew := all.add(region); isNew && f.Complete {
			return Findings{}, fmt.Errorf("internal error: no sample point has the signatures of the point %v", region.Sample)
		}
	}
	if !f.Complete {
		f.Regions = append([]Region{}, all.list()...)
	}
	names := newCatalogue(r.model, a, s.table)
	f.Counts, f.Complex = countsOf(f.Regions), a.Complex
	f.CountsProved = f.Complete || slices.Equal(f.Counts, s.search.possible)
	f.Formulas = names.formulas(a, f.Regions, f.Complete, r.options.Patterns)
	f.Polynomials, f.Matrices = names.polys, names.matrices
	sortSolutions(ctx, r.model, f.Regions)
	return f, nil
}
