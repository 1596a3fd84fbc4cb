package gotarget

import (
	"bytes"
	"context"
	"errors"
	"go/ast"
	"go/format"
	"go/parser"
	"go/token"
	"go/types"
	"maps"
	"os"
	"slices"
	"strings"

	"golang.org/x/tools/go/ast/astutil"
	"golang.org/x/tools/go/packages"
)

// finish adds the runtime that the files reach, then tidies, type-checks, renames and formats them.
func finish(ctx context.Context, in Input, files map[string][]byte) error {
	fset, parsed, reached := token.NewFileSet(), map[string]*ast.File{}, newMentions()
	parse := func(name string) (err error) {
		parsed[name], err = parser.ParseFile(fset, name, files[name], parser.ParseComments|parser.SkipObjectResolution)
		return err
	}
	for _, name := range slices.Sorted(maps.Keys(files)) {
		if !strings.HasSuffix(name, ".go") {
			continue
		}
		if err := parse(name); err != nil {
			return err
		}
		if !strings.HasSuffix(name, "_test.go") {
			reached.gather(parsed[name])
		}
	}
	var err error
	if files["runtime.go"], err = inlinedRuntime(in, reached); err != nil {
		return err
	}
	if err := parse("runtime.go"); err != nil {
		return err
	}
	var imports []string
	for _, file := range parsed {
		uses := newMentions()
		uses.gather(file)
		for _, spec := range slices.Clone(file.Imports) {
			if path := strings.Trim(spec.Path.Value, `"`); uses.qualifiers[path[strings.LastIndex(path, "/")+1:]] {
				imports = append(imports, path)
			} else {
				astutil.DeleteImport(fset, file, path)
			}
		}
	}
	info, err := typeCheck(fset, parsed, loadStandard(ctx, imports))
	if err != nil {
		return err
	}
	renamed := newRenaming(parsed)
	for name, text := range files {
		if strings.HasSuffix(name, ".s") {
			files[name] = renamed.inAssembly(text)
		}
	}
	for name, file := range parsed {
		renamed.inGo(file, info)
		var text bytes.Buffer
		if err := format.Node(&text, fset, file); err != nil {
			return err
		}
		// Dropping an import can leave spacing that only a second pass settles.
		if files[name] = text.Bytes(); name != "data.go" {
			if files[name], err = format.Source(files[name]); err != nil {
				return err
			}
		}
	}
	return nil
}

// standardPackages are the types of the standard library, by path.
type standardPackages map[string]*types.Package

var errNoToolchain = errors.New("no Go toolchain to read the standard library from")

// Import implements types.Importer.
func (s standardPackages) Import(path string) (*types.Package, error) {
	if s[path] == nil {
		return nil, errNoToolchain
	}
	return s[path], nil
}

// loadStandard asks the go command, away from the user's module. Without one, it finds nothing.
func loadStandard(ctx context.Context, paths []string) standardPackages {
	config := &packages.Config{
		Context: ctx, Mode: packages.NeedName | packages.NeedTypes,
		Env: append(os.Environ(), "GO111MODULE=off", "GOFLAGS=", "GOTOOLCHAIN=local", "GOPACKAGESDRIVER=off"),
	}
	found := standardPackages{}
	slices.Sort(paths)
	loaded, _ := packages.Load(config, slices.Compact(paths)...)
	for _, p := range loaded {
		if len(p.Errors) > 0 {
			return nil
		}
		found[p.PkgPath] = p.Types
	}
	return found
}

// typeCheck checks the package as built for amd64; the other targets' files declare the same names. If
// the standard library could not be read, all but the uses of it is still checked.
func typeCheck(fset *token.FileSet, parsed map[string]*ast.File, standard standardPackages) (*types.Info, error) {
	var files []*ast.File
	for _, name := range slices.Sorted(maps.Keys(parsed)) {
		if !strings.HasSuffix(name, "_arm64.go") && !strings.HasSuffix(name, "_other.go") {
			files = append(files, parsed[name])
		}
	}
	var first error
	config := types.Config{Importer: standard, GoVersion: "go1.21", Error: func(err error) {
		if first == nil && !strings.Contains(err.Error(), errNoToolchain.Error()) {
			first = err
		}
	}}
	info := &types.Info{Defs: map[*ast.Ident]types.Object{}, Uses: map[*ast.Ident]types.Object{}}
	_, _ = config.Check("generated", fset, files, info) // every error goes to config.Error
	return info, first
}
