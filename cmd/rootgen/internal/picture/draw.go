package picture

import (
	"bytes"
	"fmt"
	"image/color"
	"maps"
	"math"
	"slices"
	"strconv"

	"github.com/flopp/go-findfont"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"
)

// Sizes in points.
const (
	pageWidth   vg.Length = 560
	mapHeight   vg.Length = 440
	stripHeight vg.Length = 150
	legendWidth vg.Length = 120
	legendRow   vg.Length = 17
	margin      vg.Length = 10
)

// ramp darkens steadily, so its order survives every kind of colour blindness, and grey print. The
// colours are those of the YlGnBu scheme of ColorBrewer, by Cynthia Brewer.
var ramp = [...]color.RGBA{
	{255, 255, 217, 255}, {237, 248, 177, 255}, {199, 233, 180, 255}, {127, 205, 187, 255},
	{65, 182, 196, 255}, {29, 145, 192, 255}, {34, 94, 168, 255}, {37, 52, 148, 255},
}

var (
	ink             = color.RGBA{30, 30, 40, 255}
	outsideColor    = color.RGBA{190, 190, 190, 255}
	degenerateColor = color.RGBA{213, 94, 0, 255}
)

// PNG returns the picture at two pixels a point.
func (p *Picture) PNG() ([]byte, error) {
	canvas := vgimg.NewWith(vgimg.UseWH(pageWidth, p.height()), vgimg.UseDPI(144))
	letters := newLettering(findfont.List)
	p.draw(draw.New(canvas), letters)
	p.Undrawn = letters.lacking()
	var out bytes.Buffer
	_, err := vgimg.PngCanvas{Canvas: canvas}.WriteTo(&out)
	return out.Bytes(), err
}

// SVG returns the picture as outlines and text.
func (p *Picture) SVG() ([]byte, error) {
	canvas := vgsvg.New(pageWidth, p.height())
	p.draw(draw.New(canvas), plot.DefaultTextHandler)
	var out bytes.Buffer
	_, err := canvas.WriteTo(&out)
	// Few machines have the font that the text was measured in, and all have one of the same widths.
	return bytes.ReplaceAll(out.Bytes(), []byte("font-family:Liberation Sans;"), []byte("font-family:Liberation Sans,Arial,Helvetica,sans-serif;")), err
}

func (p *Picture) height() vg.Length {
	height := mapHeight
	if len(p.view.Axes) == 1 {
		height = stripHeight
	}
	return max(height, legendRow*vg.Length(len(p.field.palette())+3))
}

// palette spreads the counts that occur over the ramp, whose first colour is kept for 0.
func (f field) palette() map[label]color.RGBA {
	colors := map[label]color.RGBA{}
	for _, l := range f.labels {
		colors[l] = ramp[0]
	}
	counts := slices.DeleteFunc(slices.Sorted(maps.Keys(colors)), func(l label) bool { return l <= 0 })
	for i, count := range counts {
		colors[count] = shade(float64(i+1) / (float64(len(counts)) + 0.5))
	}
	for l, c := range map[label]color.RGBA{outside: outsideColor, degenerate: degenerateColor} {
		if _, occurs := colors[l]; occurs {
			colors[l] = c
		}
	}
	return colors
}

// shade returns the colour at 0 <= t < 1 on the ramp.
func shade(t float64) color.RGBA {
	whole, part := math.Modf(t * float64(len(ramp)-1))
	from, to := ramp[int(whole)], ramp[int(whole)+1]
	mix := func(a, b uint8) uint8 { return uint8(math.Round(float64(a)*(1-part) + float64(b)*part)) }
	return color.RGBA{mix(from.R, to.R), mix(from.G, to.G), mix(from.B, to.B), 255}
}

func (l label) String() string {
	switch l {
	case outside:
		return "outside domain"
	case degenerate:
		return "degenerate"
	case 1:
		return "1 solution"
	}
	return fmt.Sprint(int(l), " solutions")
}

func sans(size vg.Length) font.Font {
	return font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}
}

func (p *Picture) draw(page draw.Canvas, names text.Handler) {
	chart := plot.New()
	chart.Title.TextStyle.Handler, chart.X.Label.TextStyle.Handler, chart.Y.Label.TextStyle.Handler = names, names, names
	chart.Title.Text, chart.Title.TextStyle.Font, chart.Title.Padding = p.view.Title, sans(13), 8
	if wide := chart.Title.TextStyle.Width(p.view.Title); wide > pageWidth-legendWidth-2*margin {
		chart.Title.TextStyle.Font.Size *= (pageWidth - legendWidth - 2*margin) / wide
	}
	for i, axis := range p.view.Axes {
		shown := [...]*plot.Axis{&chart.X, &chart.Y}[i]
		shown.Min, shown.Max, shown.Label.Text, shown.Padding = axis.Lo, axis.Hi, axis.Name, 0
		shown.LineStyle = draw.LineStyle{} // the regions' outlines are the frame
		shown.Label.TextStyle.Font, shown.Tick.Label.Font, shown.Tick.Marker = sans(13), sans(10), plot.TickerFunc(ticks)
	}
	if len(p.view.Axes) == 1 {
		chart.Y.Min, chart.Y.Max = 0, 1
		chart.HideY()
	}
	colors := p.field.palette()
	chart.Add(regions{p.field, colors})

	page.SetColor(color.White)
	page.Fill(page.Rectangle.Path())
	area := draw.Crop(page, margin, -legendWidth, margin, -margin)
	chart.Draw(area)

	legend := plot.NewLegend()
	legend.Top, legend.Left, legend.Padding, legend.ThumbnailWidth, legend.TextStyle.Font = true, true, 4, 16, sans(11)
	for _, l := range slices.Backward(slices.Sorted(maps.Keys(colors))) {
		legend.Add(l.String(), swatch(colors[l]))
	}
	legend.Draw(draw.Crop(page, pageWidth-legendWidth+12, 0, 0, chart.DataCanvas(area).Max.Y-page.Max.Y))
}

// ticks marks round values, with as many digits as tell them apart.
func ticks(lo, hi float64) []plot.Tick {
	rough := hi/8 - lo/8
	exponent := int(math.Floor(math.Log10(rough)))
	step := 1
	for _, step = range [...]int{1, 2, 5, 10} {
		if float64(step)*math.Pow10(exponent) >= rough {
			break
		}
	}
	var marks []plot.Tick
	first := math.Ceil(lo/math.Pow10(exponent)/float64(step) - 1e-9)
	for i := range 10 {
		value, _ := strconv.ParseFloat(fmt.Sprintf("%.0fe%d", (first+float64(i))*float64(step), exponent), 64)
		if lo <= value && value <= hi {
			marks = append(marks, plot.Tick{Value: value, Label: strconv.FormatFloat(value, 'g', -1, 64)})
		}
	}
	return marks
}

var boundaryStyle = draw.LineStyle{Color: ink, Width: 0.7}

type swatch color.RGBA

// Thumbnail implements plot.Thumbnailer.
func (s swatch) Thumbnail(c *draw.Canvas) {
	c.SetColor(color.RGBA(s))
	c.Fill(c.Rectangle.Path())
	c.SetLineStyle(boundaryStyle)
	c.Stroke(c.Rectangle.Path())
}

type regions struct {
	field  field
	colors map[label]color.RGBA
}

// Plot implements plot.Plotter. It writes the count into each region that has room, so that colour
// is not the only cue.
func (r regions) Plot(c draw.Canvas, chart *plot.Plot) {
	size := c.Size()
	place := func(p point) vg.Point {
		return vg.Point{X: c.Min.X + size.X*vg.Length(p.x/float64(r.field.width)), Y: c.Min.Y + size.Y*vg.Length(p.y/float64(r.field.height))}
	}
	var boundaries vg.Path
	outlines := r.field.outlines()
	for _, l := range slices.Sorted(maps.Keys(outlines)) {
		var path vg.Path
		for _, outline := range outlines[l] {
			path.Move(place(outline[0]))
			for _, p := range outline[1:] {
				path.Line(place(p))
			}
			path.Close()
		}
		c.SetColor(r.colors[l])
		c.Fill(path)
		boundaries = append(boundaries, path...)
	}
	c.SetLineStyle(boundaryStyle)
	c.Stroke(boundaries)

	for _, s := range r.field.spots() {
		if s.label < 0 || size.X*vg.Length(s.room)/vg.Length(r.field.width) < 8 {
			continue
		}
		style := text.Style{Color: ink, Font: sans(11), XAlign: text.XCenter, YAlign: text.YCenter, Handler: chart.TextHandler}
		if color.GrayModel.Convert(r.colors[s.label]).(color.Gray).Y < 128 {
			style.Color = color.White
		}
		c.FillText(style, place(point{float64(s.x) + 0.5, float64(s.y) + 0.5}), strconv.Itoa(int(s.label)))
	}
}
