package templates

import "embed"

// C holds the text of the C target, for text/template: c/header.h.tmpl, c/source.c.tmpl and its parts.
//
//go:embed c
var C embed.FS
