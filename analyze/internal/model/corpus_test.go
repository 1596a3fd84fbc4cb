package model

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rootgen/rootgen/analyze/poly"
)

const corpus = "../../testdata/corpus/"

func corpusFiles(t testing.TB, pattern string) []string {
	paths, _ := filepath.Glob(corpus + pattern)
	if len(paths) == 0 {
		t.Fatalf("no file matches %s", pattern)
	}
	return paths
}

func readFile(t testing.TB, path string) []byte {
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func mustParse(t testing.TB, file string, data []byte, params ...string) *Model {
	t.Helper()
	m, err := Parse(file, data, params...)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// describe prints a model's polynomials with the given names, unknowns first.
func describe(m *Model, names []string) string {
	var lines []string
	for _, p := range m.Equations {
		lines = append(lines, p.Format(names)+" = 0")
	}
	list := func(prefix string, constraints []poly.Constraint, names []string) {
		for _, c := range constraints {
			lines = append(lines, fmt.Sprintf("%s%s %s 0", prefix, c.Poly.Format(names), c.Signs))
		}
	}
	list("", m.Constraints, names)
	list("if ", m.Conditions, names[len(m.Unknowns):])
	list("assume ", m.Assumptions, names[len(m.Unknowns):])
	return strings.Join(lines, "; ")
}

// ownNames calls the parts of an unknown cos_q, re_s and so on, and the roots r1, r2.
func ownNames(m *Model) []string {
	var names []string
	roots := 0
	for _, u := range m.Unknowns {
		switch u.Role {
		case Real:
			names = append(names, u.Name)
		case Root:
			roots++
			names = append(names, fmt.Sprint("r", roots))
		default:
			names = append(names, string(u.Role)+"_"+u.Name)
		}
	}
	return append(names, m.ParamNames()...)
}

func TestTypedSpellingsGiveThePlainModel(t *testing.T) {
	for _, path := range corpusFiles(t, "typed/*") {
		name, form, _ := strings.Cut(filepath.Base(path), ".")
		if form == "roots.rrc" || form == "brackets.rrc" { // another system with the same counts
			continue
		}
		plain := mustParse(t, name, readFile(t, corpus+name+".rrc"))
		var params []string
		if filepath.Ext(path) == ".ms" {
			params = plain.ParamNames()
		}
		typed := mustParse(t, path, readFile(t, path), params...)
		if got, want := describe(typed, ownNames(plain)), describe(plain, ownNames(plain)); got != want || !slices.Equal(typed.ParamNames(), plain.ParamNames()) {
			t.Errorf("%s:\n got %s\nwant %s", path, got, want)
		}
		if again := mustParse(t, typed.File, []byte(typed.Text)); describe(again, ownNames(plain)) != describe(plain, ownNames(plain)) {
			t.Errorf("%s: its Text is another model:\n%s", path, typed.Text)
		}
	}
}

func TestBadModelsAreRefusedAtTheirLine(t *testing.T) {
	for _, path := range corpusFiles(t, "bad/*") {
		if filepath.Base(path) == "free.rrc" { // only an analysis can tell
			continue
		}
		data := readFile(t, path)
		before, _, _ := strings.Cut(string(data), "# wrong")
		want := fmt.Sprintf("%s:%d:", path, 1+strings.Count(before, "\n"))
		if _, err := Parse(path, data); err == nil || !strings.HasPrefix(err.Error(), want) || len(err.Error()) > 600 {
			t.Errorf("%s: got %.700v, want one short error at %s", path, err, want)
		}
	}
}

func BenchmarkParse(b *testing.B) {
	for _, path := range corpusFiles(b, "matrix/*") {
		b.Run(filepath.Base(path), func(b *testing.B) {
			for data := readFile(b, path); b.Loop(); {
				mustParse(b, path, data)
			}
		})
	}
}
