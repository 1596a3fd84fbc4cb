package main

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"html/template"
	"time"

	"github.com/spf13/cobra"

	"github.com/rootgen/rootgen/analyze"
	"github.com/rootgen/rootgen/cmd/rootgen/internal/disk"
	"github.com/rootgen/rootgen/cmd/rootgen/internal/picture"
	"github.com/rootgen/rootgen/templates"
)

// A pageRequest is the flags of classify that ask for a web page.
type pageRequest struct {
	cmd    *cobra.Command
	wanted bool
	views  *viewFlags
	view   picture.View
	path   string // "" for standard output
}

func newPageRequest(cmd *cobra.Command) *pageRequest {
	r := &pageRequest{cmd: cmd, views: newViewFlags(cmd)}
	cmd.Flags().BoolVar(&r.wanted, "html", false, "print a self-contained page with a picture; -o FILE.html writes it")
	cmd.Args = func(cmd *cobra.Command, args []string) error {
		if r.wanted && len(args) == 2 && isPage(args[1]) && !cmd.Flags().Changed("output") {
			return cmd.Flags().Set("output", args[1]) // --html FILE.html
		}
		return oneModel(cmd, args)
	}
	return r
}

func isPage(path string) bool {
	return hasExtension(path, ".html") || hasExtension(path, ".htm")
}

// prepare checks the flags before any work is done. It takes over an -o that names a page.
func (r *pageRequest) prepare(m *analyze.Model, output *string, asJSON bool) (err error) {
	switch {
	case isPage(*output):
		r.wanted, r.path, *output = true, *output, ""
	case r.wanted && *output != "" && !hasExtension(*output, ".json"):
		return usagef("with --html, -o must end in .html for the page, or in .json for the saved classification")
	case r.wanted && asJSON:
		return usagef("--html and --json cannot both be printed; write one of them with -o")
	}
	choosesView := len(r.views.set)+len(r.views.ranges)+len(r.views.axes) > 0
	switch {
	case !r.wanted && choosesView:
		return usagef("--set, --range and --axes choose the picture of --html; to classify a slice, give parameters their values with let")
	case r.wanted && (choosesView || len(m.Params) > 0):
		r.view, _, err = r.views.view(m)
	}
	return err
}

// takesOutput reports whether the page is printed in place of the text.
func (r *pageRequest) takesOutput() bool { return r.wanted && r.path == "" }

// A page is what templates.Report shows.
type page struct {
	analyze.Report
	Model       *analyze.Model
	Complete    bool
	Name, Title string
	Picture     template.URL
}

// write writes the page, if one is wanted. The picture has the time limit anew, or a moment after
// Ctrl-C, and is left out if that is not enough.
func (r *pageRequest) write(c *analyze.Classification, timeout time.Duration, expand bool) error {
	if !r.wanted {
		return nil
	}
	p := page{Report: c.Report(expand), Model: c.Model, Complete: c.Complete, Name: modelName(c.Model), Title: r.view.Title}
	if c.Stopped == "interrupt" {
		timeout = time.Second
	}
	if len(r.view.Axes) > 0 {
		if svg, err := r.svg(c, timeout); err != nil {
			fmt.Fprintf(r.cmd.ErrOrStderr(), "warning: the page has no picture: %v\n", err)
		} else {
			p.Picture = template.URL("data:image/svg+xml;base64," + base64.StdEncoding.EncodeToString(svg))
		}
	}
	var html bytes.Buffer
	if err := template.Must(template.New("report").Parse(templates.Report)).Execute(&html, p); err != nil {
		return err
	}
	if r.path != "" {
		return disk.WriteFile(r.path, html.Bytes())
	}
	_, err := html.WriteTo(r.cmd.OutOrStdout())
	return disk.Error("standard output", err)
}

func (r *pageRequest) svg(c *analyze.Classification, timeout time.Duration) ([]byte, error) {
	drawn, err := samplePicture(r.cmd, timeout, c.Model, c.Result(), r.view)
	if err != nil {
		return nil, err
	}
	return drawn.SVG()
}
