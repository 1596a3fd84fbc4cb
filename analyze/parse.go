package analyze

import (
	"io"

	"github.com/rootgen/rootgen/analyze/internal/model"
	"github.com/rootgen/rootgen/analyze/internal/models/syntax"
)

// Parse reads a model in any spelling and encoding of the model language, or an input file of
// msolve, whose parameters params names. The name file is used in messages only.
//
// Its error lists all that is wrong with the text, each as FILE:LINE:COLUMN: cause, with the line.
func Parse(file string, data []byte, params ...string) (*Model, error) {
	return model.Parse(file, data, params...)
}

// An Input is a parameter as users give it. See [Model.UserParams].
type Input = model.Input

// ParseAngle reads a constant angle that has pi or deg in it, such as 30 deg or -3*pi/4. It returns the nearest float64.
func ParseAngle(text string) (radians float64, ok bool) { return model.ParseAngle(text) }

// NewTextReader returns r's text as UTF-8. It tells the encoding as Parse does: UTF-8 or UTF-16,
// with or without a byte-order mark, and otherwise Windows-1252.
func NewTextReader(r io.Reader) io.Reader { return syntax.NewReader(r) }
