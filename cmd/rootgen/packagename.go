package main

import (
	"go/build"
	"go/parser"
	"go/token"
	"path/filepath"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/rootgen/rootgen/cmd/rootgen/internal/disk"
)

// defaultPackage names the package of a folder: as its own Go files do, or else after the folder.
func defaultPackage(dir, lang string) string {
	names, _ := disk.List(dir)
	for _, name := range names {
		if lang != "go" || filepath.Ext(name) != ".go" || strings.HasSuffix(name, "_test.go") {
			continue
		}
		if built, _ := build.Default.MatchFile(dir, name); !built {
			continue
		}
		if path := filepath.Join(dir, name); !disk.IsGenerated(path) {
			if file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.PackageClauseOnly); err == nil {
				return file.Name.Name
			}
		}
	}
	if absolute, err := filepath.Abs(dir); err == nil {
		dir = absolute
	}
	return packageNameFrom(filepath.Base(dir))
}

// packageNameFrom makes a name that suits both Go and C: "2-link Arm" becomes model2linkarm.
func packageNameFrom(text string) string {
	name := strings.Trim(strings.Map(func(r rune) rune {
		if r > unicode.MaxASCII || r != '_' && !unicode.IsLetter(r) && !unicode.IsDigit(r) {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFKD.String(text)), "_")
	if !token.IsIdentifier(name) || name == "main" || name == "init" { // those two could not be imported
		return "model" + name
	}
	return name
}

func isPackageName(name, lang string) bool {
	if lang == "c" { // a prefix may be a keyword
		return name != "" && token.IsIdentifier(name+"_") && !strings.ContainsFunc(name, func(r rune) bool { return r > unicode.MaxASCII })
	}
	return token.IsIdentifier(name) && name != "_"
}
