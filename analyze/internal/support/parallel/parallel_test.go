package parallel

import (
	"context"
	"errors"
	"sync/atomic"
	"testing"
)

func TestNestedLoopsRunEachJobOnce(t *testing.T) {
	sums, err := Map(t.Context(), 50, func(i int) (int64, error) {
		var sum atomic.Int64
		err := Each(t.Context(), i, func(k int) error { sum.Add(int64(k)); return nil })
		return sum.Load(), err
	})
	if err != nil || helpers.Load() != 0 {
		t.Fatalf("error %v, %d helpers left", err, helpers.Load())
	}
	for i, sum := range sums {
		if sum != int64(i*(i-1)/2) {
			t.Errorf("loop %d sums to %d", i, sum)
		}
	}
}

func TestFailureAndCancellationStopTheLoop(t *testing.T) {
	failure := errors.New("failed")
	if err := Each(t.Context(), 1<<30, func(int) error { return failure }); err != failure {
		t.Errorf("got %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	if err := Each(ctx, 1<<30, func(int) error { cancel(); return nil }); err != context.Canceled {
		t.Errorf("got %v", err)
	}
}

func TestAwaitLeavesAJobWhenItsContextEnds(t *testing.T) {
	if got, err := Await(t.Context(), func() (int, error) { return 7, nil }); got != 7 || err != nil {
		t.Errorf("got %d, %v", got, err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	_, err := Await(ctx, func() (int, error) {
		cancel()
		<-t.Context().Done()
		return 7, nil
	})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
