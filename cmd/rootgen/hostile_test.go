package main

import (
	"bytes"
	"encoding/json"
	"encoding/xml"
	"errors"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rootgen/rootgen/cmd/rootgen/internal/disk"
)

// hostileModel has comments that would break out of a comment, a string or a page, and names that
// are keywords, builtins, macros or the generated code's own. It has 2 solutions where func < 0.
const hostileModel = "# */ #error broke out /* ??/\n" +
	"#\n# //go:build ignore\n#go:generate false\n# +build ignore\n#line 1\n" +
	"# `\"' %d {{.}} </pre><script>alert(1)</script> ]]> --> \x00 \ufeff \u202e \xff\n" +
	"# ends in a backslash \\\n" +
	"vars go\n" +
	"params func, int, float64, math, big, nil, _, n, ok, err, dst, work, size, NULL, errno, class, Count, θ, q\u0307\u0323, 角\n" +
	"assume int + float64 + math + big + nil + _ + n + ok + err + dst + work + size + NULL + errno + class + Count + θ + q\u0307\u0323 + 角 > 0\n" +
	"go^2 + func = 0 % \\"

// hostileArgs is a point with 2 solutions.
var hostileArgs = "-1" + strings.Repeat(", 1", 19)

func writeFiles(t *testing.T, dir string, files map[string]string) {
	for name, text := range files {
		if err := disk.WriteFile(filepath.Join(dir, name), []byte(text)); err != nil {
			t.Fatal(err)
		}
	}
}

func mustRun(t *testing.T, args ...string) string {
	t.Helper()
	status, stdout, stderr := rootgen(t, "", args...)
	if status != 0 {
		t.Fatalf("%v: %s", args, stderr)
	}
	return stdout
}

func outputOf(t *testing.T, dir string, args ...string) string {
	t.Helper()
	cmd := exec.Command(args[0], args[1:]...)
	cmd.Dir, cmd.Env = dir, append(os.Environ(), "GOWORK=off")
	out, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%v: %v\n%.2000s", args, err, out)
	}
	return string(out)
}

func TestHostileTextStaysTextInGo(t *testing.T) {
	if testing.Short() {
		t.Skip("builds a package")
	}
	dir := t.TempDir()
	writeFiles(t, dir, map[string]string{
		"go.mod":  "module user\n\ngo 1.21\n",
		"main.go": "package main\n\nimport \"user/m\"\n\nfunc main() {\n\tn, err := m.Count(" + hostileArgs + ")\n\tprintln(n, err == nil)\n}\n",
	})
	mustRun(t, "gen", writeModel(t, hostileModel), "-o", filepath.Join(dir, "m"))
	outputOf(t, dir, "go", "generate", "./...")
	outputOf(t, dir, "go", "vet", "./m")
	if got := outputOf(t, dir, "go", "run", "."); got != "2 true\n" {
		t.Errorf("got %q", got)
	}
}

func TestHostileTextStaysTextInC(t *testing.T) {
	if _, err := exec.LookPath("gcc"); err != nil {
		t.Skip("gcc is not installed")
	}
	dir := t.TempDir()
	writeFiles(t, dir, map[string]string{
		"main.c": "#include <errno.h>\n#include <stdio.h>\n#include \"m.h\"\nint main(void) { printf(\"%d\", m_count(" + hostileArgs + ")); return 0; }\n",
	})
	mustRun(t, "gen", writeModel(t, hostileModel), "-o", dir, "--lang", "c", "--package", "m")
	outputOf(t, dir, "gcc", "-std=c99", "-Wall", "-Wextra", "-Werror", "-pedantic", "-o", "main", "main.c", "m.c", "-lm")
	if got := outputOf(t, dir, filepath.Join(dir, "main")); got != "2" {
		t.Errorf("got %q", got)
	}
}

func TestHostileTextStaysTextInPagesAndPictures(t *testing.T) {
	comments, _, _ := strings.Cut(hostileModel, "vars")
	dir, name := t.TempDir(), "&amp;'$x$.rrc"
	writeFiles(t, dir, map[string]string{name: comments + "vars script\nparams θ\nscript^2 = θ\n"})
	model := filepath.Join(dir, name)

	page := mustRun(t, "classify", model, "--html")
	if strings.Contains(page, "<script") || !strings.Contains(page, "&lt;/pre&gt;&lt;script&gt;") || !strings.Contains(page, "<h1>&amp;amp;") {
		t.Errorf("the page does not escape the model:\n%s", page)
	}
	if saved := mustRun(t, "classify", model, "--json"); !json.Valid([]byte(saved)) {
		t.Errorf("this is not JSON:\n%s", saved)
	}

	mustRun(t, "plot", model, "-o", filepath.Join(dir, "m.svg"))
	var texts bytes.Buffer
	for svg := xml.NewDecoder(strings.NewReader(contents(t, dir)["m.svg"])); ; {
		token, err := svg.Token()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			t.Fatal(err)
		}
		if text, ok := token.(xml.CharData); ok {
			texts.Write(text)
		}
	}
	if !strings.Contains(texts.String(), "&amp;'$x$") {
		t.Errorf("the picture's title is not the file's name: %q", texts.String())
	}
}
