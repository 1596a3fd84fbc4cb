package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"sync"
	"syscall"
	"time"

	"github.com/spf13/cobra"
	"github.com/vbauerster/mpb/v8"
	"github.com/vbauerster/mpb/v8/decor"
	"golang.org/x/term"

	"github.com/rootgen/rootgen/analyze"
)

const (
	barDelay       = 400 * time.Millisecond // a quick command shows no progress at all
	barRefresh     = 100 * time.Millisecond
	firstLineDelay = 3 * time.Second // plain lines come at doubling intervals, up to the longest
	longestSilence = time.Minute
	longestStall   = 20 * time.Second // a share that stands still for longer says nothing of the pace
)

// timeoutFlag gives cmd the flag --timeout.
func timeoutFlag(cmd *cobra.Command, timeout *time.Duration, byDefault time.Duration) {
	*timeout = byDefault
	cmd.Flags().Var((*timeLimit)(timeout), "timeout", "stop after this long, such as 90s or 1h; 0 is no limit")
}

type timeLimit time.Duration

func (l *timeLimit) Type() string   { return "duration" }
func (l *timeLimit) String() string { return time.Duration(*l).String() }

func (l *timeLimit) Set(text string) error {
	limit, err := time.ParseDuration(text)
	if err != nil || limit < 0 {
		return errors.New("write a time with its unit, such as 90s or 1h")
	}
	*l = timeLimit(limit)
	return nil
}

// A job is a long computation of a command. It shows its progress on standard error.
type job struct {
	// ctx reports to the display, and ends at the time limit or at Ctrl-C. A second Ctrl-C kills.
	ctx context.Context
	// finish clears the display and releases ctx. Call it before printing; calling it again is harmless.
	finish func()

	timeout time.Duration

	mu         sync.Mutex
	phase      string
	share      float64
	phaseStart time.Time
	lastStep   time.Time // when the share last changed
}

// startJob starts a job with a time limit, which is none if it is 0.
func startJob(cmd *cobra.Command, timeout time.Duration) *job {
	ctx, release := signal.NotifyContext(cmd.Context(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, release)
	cancel := func() {}
	if timeout != 0 {
		ctx, cancel = context.WithTimeout(ctx, timeout)
	}
	j := &job{timeout: timeout, phase: "starting", phaseStart: time.Now()}
	j.ctx = analyze.WithProgress(ctx, j.report)

	over := make(chan struct{})
	var display sync.WaitGroup
	display.Go(func() {
		if file, ok := cmd.ErrOrStderr().(*os.File); ok && term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb" {
			j.showBar(file, over)
		} else {
			j.showLines(cmd.ErrOrStderr(), over)
		}
	})
	j.finish = sync.OnceFunc(func() {
		close(over)
		display.Wait()
		cancel()
		release()
	})
	return j
}

// report is the job's listener: share of the named phase is done.
func (j *job) report(phase string, share float64) {
	j.mu.Lock()
	defer j.mu.Unlock()
	if phase != j.phase || share != j.share {
		j.lastStep = time.Now()
	}
	if phase != j.phase {
		j.phase, j.phaseStart = phase, time.Now()
	}
	j.share = share
}

// status returns the phase, its share, and that share in words with the time left at this pace.
func (j *job) status(now time.Time) (phase string, share float64, words string) {
	j.mu.Lock()
	defer j.mu.Unlock()
	words = fmt.Sprintf("%d%%", int(100*j.share))
	if spent := now.Sub(j.phaseStart); j.share >= 0.01 && j.share < 1 && spent >= time.Second && now.Sub(j.lastStep) < longestStall {
		left := time.Duration(float64(spent) * (1 - j.share) / j.share)
		words += ", about " + max(time.Second, left.Round(time.Second)).String() + " left"
	}
	return j.phase, j.share, words
}

// explain replaces the error of a job that was stopped by one that says why, and in which phase.
func (j *job) explain(file string, err error) error {
	phase, _, _ := j.status(time.Now())
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		return fmt.Errorf("%s: out of time after %v, in the phase %q; raise --timeout, or give some parameters a value with let", file, j.timeout, phase)
	case errors.Is(err, context.Canceled):
		return fmt.Errorf("%s: interrupted in the phase %q", file, phase)
	}
	return err
}

// waitFor reports whether the delay passed before the job was over.
func waitFor(delay time.Duration, over <-chan struct{}) bool {
	select {
	case <-over:
		return false
	case <-time.After(delay):
		return true
	}
}

func (j *job) showLines(w io.Writer, over <-chan struct{}) {
	start := time.Now()
	for delay := firstLineDelay; waitFor(delay, over); delay = min(2*delay, longestSilence) {
		phase, _, words := j.status(time.Now())
		fmt.Fprintf(w, "[%v] %s: %s\n", time.Since(start).Round(time.Second), phase, words)
	}
}

func (j *job) showBar(w io.Writer, over <-chan struct{}) {
	if !waitFor(barDelay, over) {
		return
	}
	const steps = 1000
	bars := mpb.New(mpb.WithOutput(w), mpb.WithWidth(30), mpb.WithRefreshRate(barRefresh))
	bar := bars.AddBar(steps,
		mpb.PrependDecorators(decor.Any(func(decor.Statistics) string {
			phase, _, _ := j.status(time.Now())
			return phase
		}, decor.WC{W: 24, C: decor.DindentRight})),
		mpb.AppendDecorators(decor.Any(func(decor.Statistics) string {
			_, _, words := j.status(time.Now())
			return words
		})))
	for running := true; running; running = waitFor(barRefresh, over) {
		_, share, _ := j.status(time.Now())
		bar.SetCurrent(int64(share * (steps - 1))) // a full bar would end for good
	}
	bar.Abort(true)
	bars.Wait()
}
