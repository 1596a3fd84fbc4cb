package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/rootgen/rootgen/analyze"
	"github.com/rootgen/rootgen/cmd/rootgen/internal/disk"
	"github.com/rootgen/rootgen/cmd/rootgen/internal/picture"
)

func newPlotCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "plot MODEL -o FILE",
		Short: "Draw the regions of each count, as PNG or SVG",
		Long: `plot draws the count over two parameters, or over one as a strip. With more, it
draws a slice: --set gives the others their values. Ranges come from the model's
typical statements, or from --range.`,
		Example: `  rootgen plot arm.rrc -o arm.png
  rootgen plot pid.rrc --set kd=0.1 --range kp=-2:5 -o pid.svg`,
		Args: oneModel,
	}
	models, views := newModelReader(cmd), newViewFlags(cmd)
	output := cmd.Flags().StringP("output", "o", "", "the `file` to write, ending in .png or .svg")
	var timeout time.Duration
	timeoutFlag(cmd, &timeout, 0)
	cobra.CheckErr(errors.Join(cmd.MarkFlagRequired("output"), cmd.MarkFlagFilename("output", "png", "svg")))
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		encoders := map[string]func(*picture.Picture) ([]byte, error){".png": (*picture.Picture).PNG, ".svg": (*picture.Picture).SVG}
		encode := encoders[strings.ToLower(filepath.Ext(*output))]
		if encode == nil {
			return usagef("-o %q must end in .png or .svg", *output)
		}
		m, saved, err := models.modelOrSaved(args[0])
		if err != nil {
			return err
		}
		view, guessed, err := views.view(m)
		if err != nil {
			return err
		}
		if len(guessed) > 0 {
			fmt.Fprintf(cmd.ErrOrStderr(), "drawing the slice --set %s; choose another with --set or --axes\n", strings.Join(guessed, ","))
		}
		drawn, err := samplePicture(cmd, timeout, m, saved, view)
		if err != nil {
			return err
		}
		data, err := encode(drawn)
		if err != nil {
			return err
		}
		if drawn.Undrawn != "" {
			fmt.Fprintf(cmd.ErrOrStderr(), "%s: warning: no installed font has %q, so the picture shows codes; install one, or write .svg\n", *output, drawn.Undrawn)
		}
		return disk.WriteFile(*output, data)
	}
	return cmd
}

// samplePicture counts over a view as a job of its own. The result of an analysis is optional.
func samplePicture(cmd *cobra.Command, timeout time.Duration, m *analyze.Model, result *analyze.Result, view picture.View) (*picture.Picture, error) {
	job := startJob(cmd, timeout)
	defer job.finish()
	background, stop := context.WithCancel(cmd.Context()) // not the job's, so that the analysis reports nothing
	defer stop()
	if result == nil || result.Analysis == nil {
		m, view = sliced(m, view)
	}
	count := newCounter(background, m, result)
	countAt := func(values []*big.Rat) (int, error) { return count(m.InnerPoint(values)) }
	drawn, err := picture.Sample(job.ctx, view, countAt, func(share float64) { job.report("drawing", share) })
	return drawn, job.explain(m.File, err)
}

// sliced returns a model in the parameters of a view's axes alone, and that view of it. Its analysis is
// quicker than the whole model's, and holds even on a special slice such as y = 0.
func sliced(m *analyze.Model, view picture.View) (*analyze.Model, picture.View) {
	held := map[int]*big.Rat{}
	for i, value := range view.Point {
		if value != nil {
			held[i] = value
		}
	}
	axes := slices.Clone(view.Axes)
	if axes[0].Param = 0; len(axes) == 2 {
		if axes[1].Param = 1; view.Axes[0].Param > view.Axes[1].Param {
			axes[0].Param, axes[1].Param = 1, 0
		}
	}
	return m.Fix(held), picture.View{Title: view.Title, Axes: axes, Point: make([]*big.Rat, len(axes))}
}

// viewFlags choose the part of the parameters' space that a picture shows.
type viewFlags struct{ set, ranges, axes []string }

func newViewFlags(cmd *cobra.Command) *viewFlags {
	f := &viewFlags{}
	cmd.Flags().StringSliceVar(&f.set, "set", nil, "hold a parameter at a value in the picture, as `name=value`")
	cmd.Flags().StringSliceVar(&f.ranges, "range", nil, "the range of an axis, as `name=lo:hi` (default: the typical one)")
	cmd.Flags().StringSliceVar(&f.axes, "axes", nil, "the horizontal and vertical parameters, as `x,y` (default: the first that are not set)")
	return f
}

// view returns the view of a model, and as name=value each value that it had to choose itself.
func (f *viewFlags) view(m *analyze.Model) (view picture.View, guessed []string, err error) {
	for _, arg := range slices.Concat(f.set, f.ranges) {
		if !strings.Contains(arg, "=") {
			return view, nil, usagef("%q has no name; write --set name=value and --range name=lo:hi", arg)
		}
	}
	values, setErr := byParam(m, f.set)
	ranges, rangeErr := byParam(m, f.ranges)
	if err := errors.Join(setErr, rangeErr); err != nil {
		return view, nil, err
	}
	shown, err := f.shownParams(m, values, ranges)
	if err != nil {
		return view, nil, err
	}
	for _, i := range shown {
		axis, err := newAxis(m, i, ranges)
		if err != nil {
			return view, nil, err
		}
		view.Axes = append(view.Axes, axis)
	}

	view.Point = make([]*big.Rat, len(m.UserParams()))
	var slice []string
	for i, p := range m.UserParams() {
		if slices.Contains(shown, i) {
			continue
		}
		if _, ranged := ranges[i]; ranged {
			return view, nil, fmt.Errorf("--range: %s is on no axis; drop its range, or show it with --axes", p.Name)
		}
		if _, set := values[i]; !set {
			values[i] = usualValue(m, i)
			guessed = append(guessed, p.Name+"="+values[i])
		}
		if view.Point[i], err = finiteValue(p, values[i]); err != nil {
			return view, nil, fmt.Errorf("--set %s: %.40q %w", p.Name, values[i], err)
		}
		slice = append(slice, p.Name+" = "+values[i])
	}
	view.Title = modelName(m)
	if len(slice) > 0 {
		view.Title += " at " + strings.Join(slice, ", ")
	}
	return view, guessed, nil
}

// modelName returns the name of a model's file without its folder and extension, for titles.
func modelName(m *analyze.Model) string {
	name := filepath.Base(m.File)
	quoted := strconv.QuoteToGraphic(strings.TrimSuffix(name, filepath.Ext(name)))
	return quoted[1 : len(quoted)-1]
}

// shownParams returns the parameters on the axes. Without --axes, those with a --range come first.
func (f *viewFlags) shownParams(m *analyze.Model, values, ranges map[int]string) ([]int, error) {
	var shown []int
	for _, name := range f.axes {
		i, err := findParam(m, name)
		if _, set := values[i]; err != nil {
			return nil, err
		} else if set || slices.Contains(shown, i) || len(shown) == 2 {
			return nil, usagef("--axes takes one or two different parameters that are not set")
		}
		shown = append(shown, i)
	}
	if len(shown) > 0 {
		return shown, nil
	}
	for _, wantRanged := range []bool{true, false} {
		for i := range m.UserParams() {
			_, set := values[i]
			if _, ranged := ranges[i]; !set && ranged == wantRanged && len(shown) < 2 {
				shown = append(shown, i)
			}
		}
	}
	if len(shown) == 0 {
		return nil, fmt.Errorf("%s: no parameter is left to draw; eval gives the count at one point", m.File)
	}
	slices.Sort(shown)
	return shown, nil
}

func newAxis(m *analyze.Model, param int, ranges map[int]string) (picture.Axis, error) {
	p := m.UserParams()[param]
	axis, lo, hi := picture.Axis{Name: p.Name, Param: param}, p.Lo, p.Hi
	if p.Angle {
		axis.Name += " (rad)"
	}
	if text, ranged := ranges[param]; ranged {
		loText, hiText, _ := strings.Cut(strings.Replace(text, "..", ":", 1), ":")
		var loErr, hiErr error
		lo, loErr = finiteValue(p, loText)
		if hi, hiErr = finiteValue(p, hiText); loErr != nil || hiErr != nil {
			return axis, fmt.Errorf("--range %s: %.40q is not two numbers; write lo:hi, as in -1:2.5", p.Name, text)
		}
	}
	axis.Lo, _ = lo.Float64()
	axis.Hi, _ = hi.Float64()
	if size := max(math.Abs(axis.Lo), math.Abs(axis.Hi)); size > 1e300 || axis.Hi-axis.Lo < max(1e-300, 1e-14*size) {
		return axis, fmt.Errorf("the range %g:%g of %s cannot be drawn; it must rise, and float64 must tell its ticks apart", axis.Lo, axis.Hi, p.Name)
	}
	return axis, nil
}

// usualValue returns a short decimal in a parameter's typical range. It is off the middle, by an
// amount that varies with the parameter, since zeros and equal values are often special cases.
func usualValue(m *analyze.Model, param int) string {
	lo, _ := m.UserParams()[param].Lo.Float64()
	hi, _ := m.UserParams()[param].Hi.Float64()
	value := lo + (hi-lo)*(0.55+0.05*float64(param%5))
	for digits := 1; digits < 17; digits++ {
		if short, _ := strconv.ParseFloat(strconv.FormatFloat(value, 'g', digits, 64), 64); math.Abs(short-value) <= (hi-lo)/50 {
			value = short
			break
		}
	}
	return strconv.FormatFloat(value, 'g', -1, 64)
}
