package templates

import _ "embed"

// Report is the page of a classification, for html/template.
//
//go:embed report.html.tmpl
var Report string
