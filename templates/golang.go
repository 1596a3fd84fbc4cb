package templates

import "embed"

// Go holds the templates of a generated Go package, one for each of its files.
//
//go:embed go/*.tmpl
var Go embed.FS
