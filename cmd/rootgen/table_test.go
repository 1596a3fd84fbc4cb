package main

import (
	"bufio"
	"bytes"
	"encoding/csv"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

const corpus = "../../analyze/testdata/corpus/"

// rootgen runs the program in this process.
func rootgen(t *testing.T, stdin string, args ...string) (status int, stdout, stderr string) {
	var out, errs bytes.Buffer
	status = run(t.Context(), args, strings.NewReader(stdin), &out, &errs)
	return status, out.String(), errs.String()
}

func writeModel(t *testing.T, text string) string {
	path := filepath.Join(t.TempDir(), "m.rrc")
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestEverySpellingGivesTheCorpusAnswers(t *testing.T) {
	paths, _ := filepath.Glob(corpus + "typed/*")
	for _, path := range append(paths, corpus+"between.rrc", corpus+"noparams.rrc") {
		name, _, _ := strings.Cut(filepath.Base(path), ".")
		args := []string{"eval", path, "--csv", corpus + name + ".csv", "--float64"}
		if filepath.Ext(path) == ".ms" {
			args = append(args, "--params", "y1,y2,y3")
		}
		_, stdout, stderr := rootgen(t, "", args...)
		rows, err := csv.NewReader(strings.NewReader(stdout)).ReadAll()
		if err != nil || stderr != "" || len(rows) < 2 {
			t.Fatalf("%s: %d rows, %v, %s", path, len(rows), err, stderr)
		}
		for _, row := range rows[1:] {
			if got, want := row[len(row)-1], row[len(row)-3]; got != want {
				t.Errorf("%s: the count in %v is not %s", path, row, want)
			}
		}
	}
}

// sameValue has one solution exactly if its cells are read as the same number.
const sameValue = "vars x\nparams a, μ\nx = 0\na = μ # else 0\n"

func TestSpreadsheets(t *testing.T) {
	model := writeModel(t, sameValue)
	for _, c := range []struct{ name, in, want string }{
		{"plain", "μ,note,a\n0.5,\"x,\ny\",1/2\n1,,2", "μ,note,a,count\n0.5,\"x,\ny\",1/2,1\n1,,2,0\n"},
		{"mark and CRLF", "\ufeffa,μ\r\n1,1\r\n\x1a", "\ufeffa,μ,count\n1,1,1\n"},
		{"CR alone", "a,μ\r1,1\r", "a,μ,count\n1,1,1\n"},
		{"UTF-16 with tabs", "\xff\xfea\x00\t\x00\xbc\x03\n\x001\x00\t\x001\x00", "\ufeffa\tμ\tcount\n1\t1\t1\n"},
		{"Windows-1252", "a,\xb5,note\n1,1,caf\xe9\n", "a,µ,note,count\n1,1,café,1\n"},
		{"title and empty rows", "Run 3, a \"test\n\n,,\n A\u00a0, μ\n\n1, 1\n,\n", "A\u00a0,μ,count\n1,1,1\n"},
		{"NumPy", "# a,μ\n1.0e+00,0x1p0\n", "# a,μ,count\n1.0e+00,0x1p0,1\n"},
		{"stated delimiter", "sep=:\na:μ\n−1:-1\n", "a:μ:count\n−1:-1:1\n"},
		{"short and long rows", "a,μ,note\n1,1\n1,1,,,\n", "a,μ,note,count\n1,1,,1\n1,1,,1\n"},
		{"decimal commas", "a;μ\n1,250;5/4\n1.250,5;1 250,5\n1.250;1250\n", "a;μ;count\n1,250;5/4;1\n1.250,5;1 250,5;1\n1.250;1250;1\n"},
		{"semicolons and points", "a;μ\n1.250;5/4\n0.5;1/2\n", "a;μ;count\n1.250;5/4;1\n0.5;1/2;1\n"},
		{"a late sign of the mark", "a;μ\n1.250;5/4\n" + strings.Repeat("\n", 9000) + "0.5;1/2\n", "a;μ;count\n1.250;5/4;1\n0.5;1/2;1\n"},
		{"thousands", "a,μ\n\"1,250\",1250.0\n", "a,μ,count\n\"1,250\",1250.0,1\n"},
		{"not finite", "a,μ\nNaN,1\n1,-Inf\n", "a,μ,count\nNaN,1,domain\n1,-Inf,domain\n"},
		{"counted before", "a,μ,count\n1,1,7\n", "a,μ,count,count2\n1,1,7,1\n"},
		{"no rows", "a,μ", "a,μ,count\n"},
	} {
		if status, got, stderr := rootgen(t, c.in, "eval", model, "--csv", "-"); status != 0 || got != c.want {
			t.Errorf("%s: got %q, want %q\n%s", c.name, got, c.want, stderr)
		}
	}
	if _, got, stderr := rootgen(t, "a\n0,5\n", "eval", model, "--csv", "-", "μ=1/2"); got != "a,count\n\"0,5\",1\n" {
		t.Errorf("one column: got %q\n%s", got, stderr)
	}
	if _, got, stderr := rootgen(t, "a;μ\n1.250;1250\n", "eval", model, "--csv", "-", "--decimal", "comma"); !strings.HasSuffix(got, ";1\n") {
		t.Errorf("--decimal comma: got %q\n%s", got, stderr)
	}
}

func TestBadSpreadsheets(t *testing.T) {
	model := writeModel(t, sameValue)
	for in, want := range map[string]string{
		"":                            "stdin:1:1: the file has no header",
		"PK\x03\x04":                  "stdin:1:1: this is not a text file",
		"a,b\n1,2\n":                  `stdin:1:1: no column is named μ; the header is "a,b"`,
		"a,μ,a\n":                     "stdin:1:3: columns 1 and 3 are both named a",
		"title\na,μ\n\n1,1\n1,#N/A\n": `stdin:5:2: row 5, column μ: "#N/A" is not a number`,
		"a,μ\n,1\n":                   `stdin:2:1: row 2, column a: "" is empty`,
		"a,μ\n1/0,1\n":                `stdin:2:1: row 2, column a: "1/0" divides by zero`,
		"a,μ\n1e999999999,1\n":        `stdin:2:1: row 2, column a: "1e999999999" is past the limit`,
		"a,μ\n0,5,1\n":                "stdin:2:3: row 2 has 3 cells, and the header 2",
		"a;μ\n1.250;1\n":              `stdin:2:1: row 2, column a: "1.250" could be a decimal or`,
		"a;μ\n0,5;0.5\n":              `stdin:2:2: row 2, column μ: "0.5" has '.' where the decimal mark is ','`,
		"a,μ\n1,\"1\n2,2\n":           "stdin:2:",
		"a,μ\n1,\"" + strings.Repeat("1\n", 1<<20): "stdin: after row 1: a row is past the limit",
	} {
		if status, _, stderr := rootgen(t, in, "eval", model, "--csv", "-"); status != 1 || !strings.HasPrefix(stderr, want) {
			t.Errorf("%.40q: got status %d and %q, want %q", in, status, stderr, want)
		}
	}
}

func TestNamesThatDifferInCaseAreNotMixedUp(t *testing.T) {
	model := writeModel(t, "vars x\nparams r, R\nx = 0\nr < R\n")
	if _, got, _ := rootgen(t, "R,r\n2,1\n", "eval", model, "--csv", "-"); got != "R,r,count\n2,1,1\n" {
		t.Errorf("got %q", got)
	}
	if _, _, stderr := rootgen(t, "R\n2\n", "eval", model, "--csv", "-"); !strings.Contains(stderr, "no column is named r") {
		t.Errorf("got %q", stderr)
	}
}

// Each answer comes before the next row is sent, and 40 MB of rows leave the heap as it was.
func TestTablesStream(t *testing.T) {
	model := writeModel(t, sameValue)
	stdin, send := io.Pipe()
	received, stdout := io.Pipe()
	go func() {
		status := run(t.Context(), []string{"eval", model, "--csv", "-"}, stdin, stdout, io.Discard)
		stdout.CloseWithError(fmt.Errorf("exit status %d", status))
	}()
	defer send.Close()
	answers := bufio.NewReader(received)
	exchange := func(row, want string) {
		fmt.Fprintln(send, row)
		if got, err := answers.ReadString('\n'); got != row+","+want+"\n" {
			t.Fatalf("got %.40q, %v; want the answer %s", got, err, want)
		}
	}
	heap := func() int64 {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return int64(stats.HeapAlloc)
	}
	exchange("a,μ,note", "count")
	before, note := heap(), strings.Repeat("n", 20_000)
	for i := range 2000 {
		exchange(fmt.Sprintf("%d,%[1]d,%s", i, note), "1")
	}
	if grown := heap() - before; grown > 4<<20 {
		t.Errorf("the heap grew by %d bytes", grown)
	}
}
