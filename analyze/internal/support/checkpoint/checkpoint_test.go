package checkpoint

import (
	"os"
	"path/filepath"
	"testing"
)

func TestJobsRunOnceUnlessTheirFileIsDamaged(t *testing.T) {
	dir, runs := filepath.Join(t.TempDir(), "jobs"), 0
	ctx, err := With(t.Context(), Store{Dir: dir})
	if err != nil {
		t.Fatal(err)
	}
	square := func(x, wantRuns int) {
		t.Helper()
		got, err := Do(ctx, "square", x, func() (int, error) { runs++; return x * x, nil })
		if err != nil || got != x*x || runs != wantRuns {
			t.Fatalf("got %d, %v after %d runs; want %d after %d", got, err, runs, x*x, wantRuns)
		}
	}
	square(12, 1)
	square(12, 1)
	files, _ := filepath.Glob(filepath.Join(dir, "*"))
	data, _ := os.ReadFile(files[0])
	if err := os.WriteFile(files[0], data[:len(data)-1], 0o666); err != nil {
		t.Fatal(err)
	}
	square(12, 2)
	square(12, 2)
	square(13, 3)
}
