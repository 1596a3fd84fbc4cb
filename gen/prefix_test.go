package gen_test

import (
	"bytes"
	"go/ast"
	"go/parser"
	"go/token"
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/rootgen/rootgen/gen"
)

// crowdedModel has parameters named like a package's own functions, before and after they get their prefix.
const crowdedModel = "vars x\nparams rgCountAfterFirstTier, countByLaterTiers, kernel\n" +
	"x^3 + rgCountAfterFirstTier*x^2 + countByLaterTiers*x = kernel\n"

func TestUnexportedNamesHaveOnePrefix(t *testing.T) {
	options := gen.Options{Package: "m", TableBytes: 4 << 10}
	_, output := generated(t, crowdedModel, options)
	m := newProbedModule(t)
	for name, text := range output.Files {
		m.write("m/"+name, text)
		if strings.HasSuffix(name, ".go") {
			checkPrefixes(t, name, text)
		}
	}
	if !bytes.Contains(output.Files["count.go"], []byte("countByLaterTiers*x = kernel")) {
		t.Error("the model's text was renamed too")
	}

	m.write("m/mine.go", []byte("package m\n\nvar kernel, counter, ball, lanes, boundary, cells int\n"))
	for _, target := range [][]string{{"GOARCH=amd64"}, {"GOARCH=arm64"}, {"GOARCH=amd64", "GOFLAGS=-tags=purego"}} {
		if testing.Short() {
			break
		}
		vet := exec.CommandContext(t.Context(), "go", "vet", "./m")
		vet.Dir, vet.Env = m.dir, append(append(os.Environ(), "GOWORK=off", "CGO_ENABLED=0"), target...)
		if out, err := vet.CombinedOutput(); err != nil {
			t.Errorf("%v: %v\n%s", target, err, out)
		}
	}

	t.Setenv("PATH", "")
	_, alone := generated(t, crowdedModel, options)
	for name, text := range output.Files {
		if !bytes.Equal(alone.Files[name], text) {
			t.Errorf("%s differs without a Go toolchain", name)
		}
	}
}

func checkPrefixes(t *testing.T, fileName string, text []byte) {
	file, err := parser.ParseFile(token.NewFileSet(), fileName, text, parser.ParseComments)
	if err != nil {
		t.Fatal(err)
	}
	check := func(name *ast.Ident, doc *ast.CommentGroup) {
		plain, hasPrefix := strings.CutPrefix(name.Name, "rg")
		if !hasPrefix && !name.IsExported() && name.Name != "_" {
			t.Errorf("%s declares %s", fileName, name)
		}
		if hasPrefix && strings.HasPrefix(doc.Text(), strings.ToLower(plain[:1])+plain[1:]+" ") {
			t.Errorf("%s: the comment of %s has its old name", fileName, name)
		}
	}
	for _, decl := range file.Decls {
		switch decl := decl.(type) {
		case *ast.FuncDecl:
			if decl.Recv == nil {
				check(decl.Name, decl.Doc)
			}
		case *ast.GenDecl:
			for _, spec := range decl.Specs {
				switch spec := spec.(type) {
				case *ast.TypeSpec:
					check(spec.Name, decl.Doc)
				case *ast.ValueSpec:
					for _, name := range spec.Names {
						check(name, decl.Doc)
					}
				}
			}
		}
	}
}
