package main

import (
	"bufio"
	"context"
	"io"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/fsnotify/fsnotify"

	"github.com/rootgen/rootgen/cmd/rootgen/internal/disk"
)

const (
	earlierModel = "vars x\nparams a\nx^2 = a\n"
	laterModel   = "vars x\nparams b\nx^3 - x = b\n"
)

func contents(t *testing.T, dir string) map[string]string {
	names, _ := disk.List(dir)
	files := map[string]string{}
	for _, name := range names {
		data, err := os.ReadFile(filepath.Join(dir, name))
		if err != nil {
			t.Fatal(err)
		}
		files[name] = string(data)
	}
	return files
}

func genArgs(model, dir string) []string {
	return []string{"gen", model, "-o", dir, "--package", "m", "--table-size", "0"}
}

func mustGen(t *testing.T, model, dir string) map[string]string {
	t.Helper()
	if status, _, stderr := rootgen(t, "", genArgs(model, dir)...); status != 0 {
		t.Fatal(stderr)
	}
	return contents(t, dir)
}

func TestUnchangedFilesAreNotTouched(t *testing.T) {
	dir, long := t.TempDir(), time.Date(2001, 1, 1, 0, 0, 0, 0, time.UTC)
	before := mustGen(t, writeModel(t, earlierModel), dir)
	for name := range before {
		if err := os.Chtimes(filepath.Join(dir, name), long, long); err != nil {
			t.Fatal(err)
		}
	}
	untouched := 0
	for name, text := range mustGen(t, writeModel(t, earlierModel+"# only the text differs\n"), dir) {
		info, _ := os.Stat(filepath.Join(dir, name))
		if same := text == before[name]; info.ModTime().Equal(long) != same {
			t.Errorf("%s: unchanged is %v, and its time is %v", name, same, info.ModTime())
		} else if same {
			untouched++
		}
	}
	if untouched == 0 || untouched == len(before) {
		t.Errorf("%d of %d files are unchanged", untouched, len(before))
	}
}

// A limit on the size of files fails a write partway, as a full disk does.
func TestFullDiskLeavesTheEarlierPackage(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs ulimit")
	}
	dir := t.TempDir()
	mustGen(t, writeModel(t, earlierModel), dir)
	// Several small files are staged before this large one.
	if err := os.Remove(filepath.Join(dir, "runtime.go")); err != nil {
		t.Fatal(err)
	}
	before := contents(t, dir)
	args := append([]string{"-c", `ulimit -f 32 && exec rootgen "$@"`, "sh"}, genArgs(writeModel(t, laterModel), dir)...)
	out, err := exec.Command("sh", args...).CombinedOutput()
	if err == nil || !strings.Contains(string(out), "runtime.go: file too large; nothing was changed") {
		t.Errorf("got %v: %s", err, out)
	}
	if !maps.Equal(contents(t, dir), before) {
		t.Error("the folder has changed")
	}
}

func TestKillLeavesWholeFilesThatTheNextRunMends(t *testing.T) {
	if testing.Short() {
		t.Skip("runs gen many times")
	}
	earlierPath, laterPath := writeModel(t, earlierModel), writeModel(t, laterModel)
	later := mustGen(t, laterPath, t.TempDir())
	for _, events := range []int{1, 12} { // of the file system, before the kill
		dir := t.TempDir()
		earlier := mustGen(t, earlierPath, dir)
		killAfter(t, events, dir, exec.Command("rootgen", genArgs(laterPath, dir)...))
		found := contents(t, dir)
		for name := range earlier {
			if found[name] != earlier[name] && found[name] != later[name] {
				t.Errorf("after %d events, %s is neither the earlier file nor the later one", events, name)
			}
		}
		leftover := filepath.Join(dir, ".rootgen-X-count.go.tmp") // in case the kill came late
		if err := os.WriteFile(leftover, []byte("// Code gen"), 0o666); err != nil {
			t.Fatal(err)
		}
		if !maps.Equal(mustGen(t, laterPath, dir), later) {
			t.Errorf("after %d events, the next run does not give the later package", events)
		}
	}
}

func killAfter(t *testing.T, events int, dir string, cmd *exec.Cmd) {
	watcher, err := fsnotify.NewWatcher()
	if err != nil {
		t.Fatal(err)
	}
	defer watcher.Close()
	if err := watcher.Add(dir); err != nil {
		t.Fatal(err)
	}
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	exited := make(chan struct{})
	go func() {
		_ = cmd.Wait()
		close(exited)
	}()
	for range events {
		select {
		case <-watcher.Events:
		case <-exited:
		}
	}
	_ = cmd.Process.Kill()
	<-exited
}

func TestWatchOutlivesErrorsAndFollowsRenames(t *testing.T) {
	model, dir := writeModel(t, earlierModel), t.TempDir()
	ctx, stop := context.WithTimeout(t.Context(), time.Minute)
	defer stop()
	messages, stderr := io.Pipe()
	status := make(chan int, 1)
	go func() {
		status <- run(ctx, append(genArgs(model, dir), "--watch"), nil, io.Discard, stderr)
		stderr.Close()
	}()
	lines := bufio.NewScanner(messages)
	await := func(text string) {
		for lines.Scan() {
			if strings.Contains(lines.Text(), text) {
				return
			}
		}
		t.Fatalf("the watch ended without saying %q", text)
	}
	save := func(text string) {
		if err := disk.WriteFile(model, []byte(text)); err != nil { // by a rename, as editors do
			t.Fatal(err)
		}
	}

	await("watching")
	earlier := contents(t, dir)
	save("vars x\nx = typo\n")
	await("typo is not declared")
	await("watching")
	if len(earlier) == 0 || !maps.Equal(contents(t, dir), earlier) {
		t.Error("a bad model did not leave the earlier package")
	}
	save(laterModel)
	await("watching")
	if !strings.Contains(contents(t, dir)["count.go"], "x^3 - x = b") {
		t.Error("the package is not that of the saved model")
	}
	if stop(); <-status != 0 {
		t.Error("the end of a watch is a failure")
	}
}

func TestPackageNames(t *testing.T) {
	for folder, want := range map[string]string{
		"arm": "arm", "My-Arm.v2": "myarmv2", "pid_loop": "pid_loop", "3rpr": "model3rpr",
		"élan": "elan", "func": "modelfunc", "main": "modelmain", "模型": "model", "_": "model",
	} {
		if got := defaultPackage(filepath.Join(t.TempDir(), folder), "go"); got != want {
			t.Errorf("the package of %s is %s, want %s", folder, got, want)
		}
	}
}
