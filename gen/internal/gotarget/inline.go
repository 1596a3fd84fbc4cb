package gotarget

import (
	"bytes"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"io/fs"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/rootgen/rootgen/runtime"
)

// A declaration is one top-level declaration of package runtime.
type declaration struct {
	names    []string
	receiver string // of a method
	text     []byte // with its comment
	uses     mentions
}

// Mentions are the identifiers in some code. Those after a dot may be methods, and those before one packages.
type mentions struct{ plain, selected, qualifiers map[string]bool }

func (m mentions) gather(node ast.Node) {
	ast.Inspect(node, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.SelectorExpr:
			m.selected[n.Sel.Name] = true
			if qualifier, ok := n.X.(*ast.Ident); ok {
				m.qualifiers[qualifier.Name] = true
			}
			m.gather(n.X)
			return false
		case *ast.Ident:
			m.plain[n.Name] = true
		}
		return true
	})
}

func newMentions() mentions {
	return mentions{map[string]bool{}, map[string]bool{}, map[string]bool{}}
}

// inlinedRuntime returns a file with the runtime's declarations that the given code reaches.
func inlinedRuntime(in Input, reached mentions) ([]byte, error) {
	declarations, imports, err := runtimeDeclarations()
	if err != nil {
		return nil, err
	}
	kept := make([]bool, len(declarations))
	for grown := true; grown; {
		grown = false
		for i, d := range declarations {
			if !kept[i] && d.isReached(reached) {
				kept[i], grown = true, true
				maps.Copy(reached.plain, d.uses.plain)
				maps.Copy(reached.selected, d.uses.selected)
			}
		}
	}
	var text bytes.Buffer
	fmt.Fprintf(&text, "%s\n\n// This file is the part of rootgen's runtime that the package uses. It is under the MIT licence.\n\n", in.Header)
	fmt.Fprintf(&text, "package %s\n\nimport (\n%s\n)\n", in.Package, strings.Join(imports, "\n"))
	for i, d := range declarations {
		if kept[i] {
			fmt.Fprintf(&text, "\n%s\n", d.text)
		}
	}
	return text.Bytes(), nil
}

func (d declaration) isReached(by mentions) bool {
	if d.receiver != "" {
		return by.plain[d.receiver] && by.selected[d.names[0]]
	}
	return slices.ContainsFunc(d.names, func(name string) bool { return by.plain[name] })
}

// entryPoints matches the names that the runtime exports and a generated package must not.
var entryPoints = regexp.MustCompile(`\b((New)?Counter|Interpreter|Prelude)\b`)

func unexported(source []byte) []byte {
	return entryPoints.ReplaceAllFunc(source, func(name []byte) []byte {
		return append(bytes.ToLower(name[:1]), name[1:]...)
	})
}

func runtimeDeclarations() (declarations []declaration, imports []string, err error) {
	names, err := fs.Glob(runtime.Source, "*.go")
	if err != nil {
		return nil, nil, err
	}
	for _, name := range names {
		if strings.HasSuffix(name, "_test.go") || name == "embed.go" {
			continue
		}
		source, err := runtime.Source.ReadFile(name)
		if err != nil {
			return nil, nil, err
		}
		source = unexported(source)
		file, err := parser.ParseFile(token.NewFileSet(), name, source, parser.ParseComments|parser.SkipObjectResolution)
		if err != nil {
			return nil, nil, err
		}
		for _, spec := range file.Imports {
			imports = append(imports, spec.Path.Value)
		}
		for _, decl := range file.Decls {
			d, start := describe(decl)
			d.text = source[start-file.FileStart : decl.End()-file.FileStart]
			declarations = append(declarations, d)
		}
	}
	slices.Sort(imports)
	return declarations, slices.Compact(imports), nil
}

// describe returns what a declaration declares and uses, and where its comment starts.
func describe(decl ast.Decl) (declaration, token.Pos) {
	d := declaration{uses: newMentions()}
	d.uses.gather(decl)
	var doc *ast.CommentGroup
	switch decl := decl.(type) {
	case *ast.FuncDecl:
		doc, d.names = decl.Doc, []string{decl.Name.Name}
		if decl.Recv != nil {
			receiver := decl.Recv.List[0].Type
			if pointer, ok := receiver.(*ast.StarExpr); ok {
				receiver = pointer.X
			}
			d.receiver, _, _ = strings.Cut(types.ExprString(receiver), "[") // without type parameters
		}
	case *ast.GenDecl:
		doc = decl.Doc
		for _, spec := range decl.Specs {
			switch spec := spec.(type) {
			case *ast.TypeSpec:
				d.names = append(d.names, spec.Name.Name)
			case *ast.ValueSpec:
				for _, name := range spec.Names {
					d.names = append(d.names, name.Name)
				}
			}
		}
	}
	if doc != nil {
		return d, doc.Pos()
	}
	return d, decl.Pos()
}
