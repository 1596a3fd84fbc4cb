package gotarget

import (
	"go/ast"
	"go/token"
	"go/types"
	"regexp"
	"strings"
)

// prefix starts every unexported name that a package declares, so that the user's own files can
// share its folder: kernel becomes rgKernel.
const prefix = "rg"

func prefixed(name string) string { return prefix + strings.ToUpper(name[:1]) + name[1:] }

// looksPrefixed matches the names that prefixed can return.
var looksPrefixed = regexp.MustCompile(`^` + prefix + `[A-Z]`)

// A renaming is the set of names that get the prefix.
type renaming map[string]bool

func newRenaming(files map[string]*ast.File) renaming {
	r := renaming{}
	for _, file := range files {
		for _, decl := range file.Decls {
			if d, _ := describe(decl); d.receiver == "" {
				for _, name := range d.names {
					r[name] = !token.IsExported(name) && name != "_" && name != "init"
				}
			}
		}
	}
	return r
}

// inGo renames the identifiers of a file, and its comments' mentions of them.
func (r renaming) inGo(file *ast.File, info *types.Info) {
	r.inComments(file)
	members, embedded := memberNames(file), embeddedNames(info)
	ast.Inspect(file, func(node ast.Node) bool {
		name, ok := node.(*ast.Ident)
		if !ok || !r[name.Name] {
			return true
		}
		// The checker has not seen other targets' files, nor, without a toolchain, some operands of the
		// standard library. There, renaming a local variable with all its uses does no harm.
		if object := info.ObjectOf(name); object == nil && (!members[name] || embedded[name.Name]) || object != nil && followsPackage(object) {
			name.Name = prefixed(name.Name)
		}
		return true
	})
}

// followsPackage reports whether an object is declared at package level, or is a field named after its type.
func followsPackage(object types.Object) bool {
	if field, ok := object.(*types.Var); ok && field.Embedded() {
		return true
	}
	return object.Pkg() != nil && object.Parent() == object.Pkg().Scope()
}

// embeddedNames returns the names of the fields that are named after their types.
func embeddedNames(info *types.Info) map[string]bool {
	names := map[string]bool{}
	for name, object := range info.Defs {
		if field, ok := object.(*types.Var); ok && field.Embedded() {
			names[name.Name] = true
		}
	}
	return names
}

// memberNames returns the identifiers that stand where fields and methods do.
func memberNames(file *ast.File) map[*ast.Ident]bool {
	members := map[*ast.Ident]bool{}
	ast.Inspect(file, func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.SelectorExpr:
			members[node.Sel] = true
		case *ast.FuncDecl:
			members[node.Name] = node.Recv != nil
		case *ast.KeyValueExpr:
			if key, ok := node.Key.(*ast.Ident); ok {
				members[key] = true
			}
		case *ast.StructType:
			for _, field := range node.Fields.List {
				for _, name := range field.Names {
					members[name] = true
				}
			}
		}
		return true
	})
	return members
}

var (
	camelCaseWord = regexp.MustCompile(`\b[a-z][a-z0-9]*[A-Z]\w*`)
	openingWord   = regexp.MustCompile(`^// (An? )?(\w+)`)
	symbol        = regexp.MustCompile(`(·|// func )(\w+)`)
)

// inComments renames the word that opens a declaration's comment, and the names that cannot be plain words.
func (r renaming) inComments(file *ast.File) {
	for _, decl := range file.Decls {
		switch decl := decl.(type) {
		case *ast.FuncDecl:
			if decl.Recv == nil {
				r.inOpening(decl.Doc)
			}
		case *ast.GenDecl:
			r.inOpening(decl.Doc)
			for _, spec := range decl.Specs {
				if value, ok := spec.(*ast.ValueSpec); ok {
					r.inOpening(value.Doc)
				}
			}
		}
	}
	for _, group := range file.Comments {
		if group.Pos() < file.Package { // the package's own comment quotes the model
			continue
		}
		for _, comment := range group.List {
			comment.Text = camelCaseWord.ReplaceAllStringFunc(comment.Text, r.word)
		}
	}
}

func (r renaming) inOpening(doc *ast.CommentGroup) {
	if doc == nil {
		return
	}
	first := doc.List[0]
	if match := openingWord.FindStringSubmatch(first.Text); match != nil && r[match[2]] {
		opening := "// "
		if match[1] != "" {
			opening = "// An "
		}
		first.Text = opening + prefixed(match[2]) + first.Text[len(match[0]):]
	}
}

func (r renaming) word(word string) string {
	if r[word] {
		return prefixed(word)
	}
	return word
}

// inAssembly renames the symbols of an assembly file.
func (r renaming) inAssembly(text []byte) []byte {
	return symbol.ReplaceAllFunc(text, func(found []byte) []byte {
		match := symbol.FindSubmatch(found)
		return []byte(string(match[1]) + r.word(string(match[2])))
	})
}
