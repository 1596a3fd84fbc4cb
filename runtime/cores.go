package runtime

import (
	"runtime"
	"sync"
)

// onAllCores calls work on consecutive parts of the range up to n, each of at least grain items, and
// returns the error of the first part that has one.
func onAllCores(n, grain int, work func(from, to int) error) error {
	parts := min(n/grain, runtime.GOMAXPROCS(0))
	if parts < 2 {
		return work(0, n)
	}
	errs, size := make([]error, parts), (n+parts-1)/parts
	var running sync.WaitGroup
	for part := range errs {
		running.Add(1)
		go func(part int) {
			defer running.Done()
			errs[part] = work(min(n, part*size), min(n, (part+1)*size))
		}(part)
	}
	running.Wait()
	for _, err := range errs {
		if err != nil {
			return err
		}
	}
	return nil
}
