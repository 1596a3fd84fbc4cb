// Package watch repeats work whenever a file changes.
package watch

import (
	"context"
	"fmt"
	"io"
	"os"
	"os/signal"
	"path/filepath"
	"slices"
	"syscall"
	"time"

	"github.com/fsnotify/fsnotify"

	"github.com/rootgen/rootgen/cmd/rootgen/internal/disk"
)

// settleTime lets an editor finish saving, which may take several steps.
const settleTime = 100 * time.Millisecond

// File runs action now and after each change of a file, until Ctrl-C. A change stops the run
// in progress, through its context. An error is printed, and the watch goes on.
func File(ctx context.Context, path string, stderr io.Writer, action func(context.Context) error) error {
	ctx, release := signal.NotifyContext(ctx, os.Interrupt, syscall.SIGTERM)
	defer release()
	changes, stop, err := changesOf(path)
	if err != nil {
		return disk.Error(path, err)
	}
	defer stop()
	for ctx.Err() == nil {
		current, outdate := context.WithCancel(ctx)
		go func() {
			defer outdate()
			select {
			case <-changes:
			case <-ctx.Done():
			}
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

// changesOf returns a channel that receives once a file has changed and settled. It watches the
// folder, since editors replace a file by renaming another.
func changesOf(path string) (changes <-chan time.Time, stop func() error, err error) {
	target, err := filepath.EvalSymlinks(path)
	if err != nil {
		return nil, nil, err
	}
	watcher, err := fsnotify.NewWatcher()
	if err != nil {
		return nil, nil, err
	}
	for _, name := range []string{path, target} {
		if err := watcher.Add(filepath.Dir(name)); err != nil {
			watcher.Close()
			return nil, nil, err
		}
	}
	names := []string{filepath.Base(path), filepath.Base(target)}
	settled := time.NewTimer(time.Hour)
	settled.Stop()
	go func() {
		for open := true; open; {
			var event fsnotify.Event
			select {
			case event, open = <-watcher.Events:
				if event.Op != fsnotify.Chmod && slices.Contains(names, filepath.Base(event.Name)) {
					settled.Reset(settleTime)
				}
			case _, open = <-watcher.Errors: // events were lost, and a change may be among them
				settled.Reset(settleTime)
			}
		}
	}()
	return settled.C, watcher.Close, nil
}
