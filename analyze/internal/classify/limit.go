package classify

import (
	"context"
	"errors"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/groebner"
	"github.com/rootgen/rootgen/analyze/internal/arithmetic/resultant"
)

// Within calls work under a memory limit, 0 for none. If a limit or the end of ctx cut it short, it
// returns that reason in place of the error.
func Within(ctx context.Context, memory uint64, work func(context.Context) error) (Reason, error) {
	working, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	if memory > 0 {
		go watchMemory(working, memory, stop)
	}
	err := work(working)
	switch cause := context.Cause(working); {
	case err == nil:
		return "", nil
	case errors.Is(cause, errMemory):
		return OutOfMemory, nil
	case errors.Is(working.Err(), context.DeadlineExceeded):
		return OutOfTime, nil
	case cause != nil:
		return Interrupted, nil
	case errors.Is(err, errTooLarge), errors.Is(err, resultant.ErrTooLarge), errors.Is(err, groebner.ErrTooLarge):
		return TooLarge, nil
	}
	return "", err
}

// Words returns the reason for people to read.
func (r Reason) Words() string {
	return map[Reason]string{
		OutOfTime: "out of time", Interrupted: "interrupted", OutOfMemory: "at the memory limit", TooLarge: "the boundary is too large",
		TooThin: "a region is too thin for a float64 angle",
	}[r]
}
