// Package templates holds the fixed text of rootgen's output: Go, C and HTML.
package templates
