// Package parallel shares the cores among loops, which may be nested.
package parallel

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
)

// helpers counts the goroutines that work beside the callers of Each, over all loops.
var helpers atomic.Int64

// Each calls job for 0 to n-1, starting them in that order, and returns the first error, or that of ctx.
// The caller works too, and is joined by others whenever a core is idle. So an inner loop costs nothing
// while an outer one keeps the cores busy, and takes them over as that one runs out.
func Each(ctx context.Context, n int, job func(i int) error) error {
	l := &loop{ctx: ctx, n: int64(n), job: job}
	if l.work() {
		helpers.Add(-1) // this core is free while we wait
		l.running.Wait()
		helpers.Add(1)
	}
	if err := l.failure.Load(); err != nil {
		return *err
	}
	return ctx.Err()
}

// Map returns the results of job for 0 to n-1.
func Map[T any](ctx context.Context, n int, job func(i int) (T, error)) ([]T, error) {
	results := make([]T, n)
	err := Each(ctx, n, func(i int) (err error) {
		results[i], err = job(i)
		return err
	})
	if err != nil {
		return nil, err
	}
	return results, nil
}

// Await returns the result of a job that cannot be interrupted. If ctx ends first, it leaves the job to finish alone.
func Await[T any](ctx context.Context, job func() (T, error)) (T, error) {
	var result, nothing T
	done := make(chan error, 1)
	go func() {
		var err error
		result, err = job()
		done <- err
	}()
	select {
	case err := <-done:
		return result, err
	case <-ctx.Done():
		return nothing, ctx.Err()
	}
}

type loop struct {
	ctx     context.Context
	n       int64
	job     func(i int) error
	next    atomic.Int64
	running sync.WaitGroup
	failure atomic.Pointer[error]
}

// work runs jobs until none is left, and reports whether it started a helper.
func (l *loop) work() (helped bool) {
	for l.ctx.Err() == nil && l.failure.Load() == nil {
		i := l.next.Add(1) - 1
		if i >= l.n {
			break
		}
		if busy := helpers.Load(); i+1 < l.n && busy+1 < int64(runtime.GOMAXPROCS(0)) && helpers.CompareAndSwap(busy, busy+1) {
			helped = true
			l.running.Go(func() {
				defer helpers.Add(-1)
				l.work()
			})
		}
		if err := l.job(int(i)); err != nil {
			l.failure.CompareAndSwap(nil, &err)
		}
	}
	return helped
}
