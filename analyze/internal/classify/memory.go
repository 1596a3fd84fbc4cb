package classify

import (
	"context"
	"errors"
	"runtime/debug"
	"runtime/metrics"
	"time"
)

var errMemory = errors.New("the memory limit is reached")

// watchMemory stops a run once the process is near the limit and collecting garbage frees too little.
func watchMemory(ctx context.Context, limit uint64, stop context.CancelCauseFunc) {
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	held := func() uint64 {
		metrics.Read(samples)
		return samples[0].Value.Uint64() - samples[1].Value.Uint64()
	}
	ticker := time.NewTicker(10 * time.Millisecond)
	defer ticker.Stop()
	for {
		if held() > limit/10*9 { // the rest is for writing the result
			if debug.FreeOSMemory(); held() > limit/10*7 {
				stop(errMemory)
				return
			}
		}
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
		}
	}
}
