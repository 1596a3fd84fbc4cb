package gen_test

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rootgen/rootgen/gen"
)

func TestAssemblySuitsOldToolchainsAndProcessors(t *testing.T) {
	_, output := generated(t, corpusText(t, "quadratic"), gen.Options{Package: "m", TableBytes: -1})
	if output.Files["kernel_amd64.s"] == nil {
		t.Fatal("the package has no kernel")
	}
	m := newProbedModule(t)
	for name, text := range output.Files {
		if m.write("m/"+name, text); strings.HasSuffix(name, "_amd64.s") && bytes.Contains(text, []byte("PCALIGN")) {
			t.Errorf("%s has PCALIGN, which needs Go 1.22", name)
		}
	}

	if _, err := exec.LookPath("qemu-x86_64"); err != nil || testing.Short() {
		t.Skip("needs qemu-x86_64, and a full run")
	}
	m.write("m/has.go", []byte("package m\n\nvar HasKernel = rgHasKernel\n"))
	m.write("main.go", []byte("package main\n\nimport \"probing/m\"\n\nfunc main() { print(\"kernel \", m.HasKernel) }\n"))
	build := exec.CommandContext(t.Context(), "go", "build", "-trimpath", "-o", "has", ".")
	build.Dir, build.Env = m.dir, append(os.Environ(), "GOWORK=off", "GOOS=linux", "GOARCH=amd64", "GOAMD64=v1", "CGO_ENABLED=0")
	if out, err := build.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	// With 4 as the highest leaf, leaf 7 gives the size of a cache line, which has the bit of AVX2 set.
	for processor, want := range map[string]string{"Haswell": "kernel true", "Haswell,-avx2": "kernel false", "Haswell,-avx2,level=4": "kernel false"} {
		out, err := exec.CommandContext(t.Context(), "qemu-x86_64", "-cpu", processor, filepath.Join(m.dir, "has")).CombinedOutput()
		if err != nil || !strings.HasSuffix(string(out), want) {
			t.Errorf("%s: %v, want %s\n%s", processor, err, want, out)
		}
	}
}
