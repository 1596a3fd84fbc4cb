package asm

import (
	"bytes"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"text/template"

	"github.com/rootgen/rootgen/runtime"
	"github.com/rootgen/rootgen/templates"
)

// This runs testdata/twin_test.go in a copy of package runtime that has the kernel.
func TestGridSumsEqualTheirTwin(t *testing.T) {
	if testing.Short() {
		t.Skip("builds a package")
	}
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	dir := t.TempDir()
	must(os.CopyFS(dir, os.DirFS("testdata")))
	must(os.WriteFile(filepath.Join(dir, "go.mod"), []byte("module twin\n\ngo 1.21\n"), 0o666))
	names, err := fs.Glob(runtime.Source, "*.go")
	must(err)
	for _, name := range names {
		if text, err := runtime.Source.ReadFile(name); !strings.HasSuffix(name, "_test.go") {
			must(err)
			must(os.WriteFile(filepath.Join(dir, name), text, 0o666))
		}
	}
	all, err := template.ParseFS(templates.Go, "go/*.tmpl")
	must(err)
	view := struct {
		Header, Package string
		Kernel          bool
		GridSums        GridKernel
	}{Package: "runtime", GridSums: GridSums(16)}
	for _, name := range []string{"prelude_amd64.go", "prelude_amd64.s", "prelude_other.go"} {
		var text bytes.Buffer
		must(all.ExecuteTemplate(&text, name+".tmpl", view))
		must(os.WriteFile(filepath.Join(dir, name), text.Bytes(), 0o666))
	}
	test := exec.CommandContext(t.Context(), "go", "test", "-trimpath", ".")
	test.Dir, test.Env = dir, append(os.Environ(), "GOWORK=off")
	if output, err := test.CombinedOutput(); err != nil {
		t.Errorf("%v\n%s", err, output)
	}
}
