// Package progress carries a listener for long computations in a context.
package progress

import "context"

// A Listener hears the name of the current phase and the share of it that is done, from 0 to 1.
// It may be called often and from several goroutines.
type Listener func(phase string, share float64)

type key struct{}

// With returns a context whose computations report to listener.
func With(ctx context.Context, listener Listener) context.Context {
	return context.WithValue(ctx, key{}, listener)
}

// Report tells the context's listener, if it has one, that done of total steps of a phase are over.
func Report(ctx context.Context, phase string, done, total int) {
	if listener, _ := ctx.Value(key{}).(Listener); listener != nil {
		listener(phase, min(1, float64(done)/float64(max(1, total))))
	}
}
