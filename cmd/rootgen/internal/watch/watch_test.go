package watch

import (
	"context"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"testing"
	"time"
)

func TestWatchOutlivesItsFolder(t *testing.T) {
	for _, kind := range []string{"absolute", "relative"} {
		t.Run(kind, func(t *testing.T) {
			top := filepath.Join(t.TempDir(), "project")
			model := filepath.Join(top, "models", "m.rrc")
			remake := func(text string) {
				for _, err := range []error{os.RemoveAll(top), os.MkdirAll(filepath.Dir(model), 0o777), os.WriteFile(model, []byte(text), 0o666)} {
					if err != nil {
						t.Fatal(err)
					}
				}
			}
			remake("first")
			path := model
			if kind == "relative" {
				if runtime.GOOS == "windows" {
					t.Skip("a working folder cannot be removed")
				}
				t.Chdir(filepath.Dir(model))
				path = "m.rrc"
			}
			ctx, stop := context.WithTimeout(t.Context(), time.Minute)
			defer stop()
			texts := make(chan string, 100)
			go func() {
				defer close(texts)
				_ = File(ctx, path, io.Discard, func(context.Context) error {
					data, err := os.ReadFile(path)
					texts <- string(data)
					return err
				})
			}()
			await := func(want string) {
				for text := range texts {
					if text == want {
						return
					}
				}
				t.Fatalf("the watch never read %q", want)
			}
			await("first")
			remake("second")
			await("second")
			if err := os.RemoveAll(top); err != nil {
				t.Fatal(err)
			}
			await("")
			remake("third")
			await("third")
			stop()
			for range texts {
			}
		})
	}
}
