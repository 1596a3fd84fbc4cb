// Package watch repeats work whenever a file changes.
//
// It looks at the file's path ten times a second. Notices from the system would be tied to a folder, and
// stop when that or one above it is replaced, when a link is pointed elsewhere, and on network drives.
package watch

import (
	"context"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/signal"
	"path/filepath"
	"syscall"
	"time"

	"github.com/rootgen/rootgen/cmd/rootgen/internal/disk"
)

// interval is also the time for which a file must stay as it is, since an editor may save in several steps.
const interval = 100 * time.Millisecond

// File runs action now and after each change of a file, until Ctrl-C. A change stops the run
// in progress, through its context. An error is printed, and the watch goes on.
func File(ctx context.Context, path string, stderr io.Writer, action func(context.Context) error) error {
	ctx, release := signal.NotifyContext(ctx, os.Interrupt, syscall.SIGTERM)
	defer release()
	home, err := os.Getwd()
	if err != nil {
		return err
	}
	seen, err := os.Stat(path)
	if err != nil {
		return disk.Error(path, err)
	}
	for ctx.Err() == nil {
		current, outdate := context.WithCancel(ctx)
		go func() {
			defer outdate()
			seen = awaitChange(ctx, seen, func() fs.FileInfo { return look(home, path) })
		}()
		if err := action(current); current.Err() == nil {
			if err != nil {
				fmt.Fprintln(stderr, err)
			}
			fmt.Fprintf(stderr, "watching %s; Ctrl-C ends\n", path)
		}
		<-current.Done()
	}
	return nil
}

// awaitChange returns the file's state once that is new and has settled, or ctx has ended.
func awaitChange(ctx context.Context, seen fs.FileInfo, look func() fs.FileInfo) fs.FileInfo {
	ticker := time.NewTicker(interval)
	defer ticker.Stop()
	for changed := false; ; {
		select {
		case <-ctx.Done():
			return seen
		case <-ticker.C:
		}
		if now := look(); !isSame(seen, now) {
			seen, changed = now, true
		} else if changed {
			return now
		}
	}
}

// look returns a file's state, or nil if there is no file. If the working folder has been made anew, it
// moves into the new one.
func look(home, path string) fs.FileInfo {
	if named, err := os.Stat(home); err == nil && !filepath.IsAbs(path) {
		if here, err := os.Stat("."); err != nil || !os.SameFile(here, named) {
			_ = os.Chdir(home) // or else the file stays missing
		}
	}
	info, _ := os.Stat(path)
	return info
}

func isSame(a, b fs.FileInfo) bool {
	if a == nil || b == nil {
		return a == nil && b == nil
	}
	return os.SameFile(a, b) && a.ModTime().Equal(b.ModTime()) && a.Size() == b.Size()
}
