package picture

import (
	"bytes"
	"image"
	"image/color"
	"os"
	"path/filepath"
	"testing"

	"golang.org/x/image/font/gofont/goregular"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"
)

// inked returns the pixels of a name, and the box around those that are dark.
func inked(name string, fonts ...string) (pixels []byte, box image.Rectangle) {
	canvas := vgimg.New(200, 40)
	letters := newLettering(func() []string { return fonts })
	letters.Draw(canvas, name, text.Style{Color: ink, Font: sans(13), XAlign: text.XCenter, Handler: letters}, vg.Point{X: 100, Y: 10})
	drawn := canvas.Image().(*image.RGBA)
	for y := range drawn.Rect.Dy() {
		for x := range drawn.Rect.Dx() {
			if color.GrayModel.Convert(drawn.At(x, y)).(color.Gray).Y < 160 {
				box = box.Union(image.Rect(x, y, x+1, y+1))
			}
		}
	}
	return drawn.Pix, box
}

func TestNamesInOtherScriptsAreNeverBlank(t *testing.T) {
	_, want := inked("<U+89D2>")
	if _, got := inked("角"); got.Empty() || !got.In(want.Inset(-1)) || !want.In(got.Inset(-1)) {
		t.Errorf("without a font, the name fills %v, and its code %v", got, want)
	}
	angle, _ := inked("角")
	if degree, _ := inked("度"); bytes.Equal(angle, degree) {
		t.Error("two names look the same")
	}

	letters := newLettering(func() []string { return nil })
	if letters.Box("角 x", sans(13)); letters.lacking() != "角" {
		t.Errorf("the lacking letters are %q", letters.lacking())
	}

	const gopher = "\uf800" // a letter that the Go font has, and the built-in one lacks
	path := filepath.Join(t.TempDir(), "go.ttf")
	if err := os.WriteFile(path, goregular.TTF, 0o666); err != nil {
		t.Fatal(err)
	}
	if _, got := inked(gopher, "lettering.go", path); got.Empty() || got.Dx() > want.Dx()/2 {
		t.Errorf("with a font, the letter fills %v", got)
	}
}
