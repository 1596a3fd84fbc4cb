package sheet

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/rootgen/rootgen/cmd/rootgen/internal/spelling"
)

var errAmbiguousMark = errors.New("could be a decimal or have a separator of thousands; give --decimal point or --decimal comma")

// decimalMarks reads numbers whose decimal mark is a point or a comma. The hard case is a number
// such as 1,234, where the mark could separate thousands. It is read only if the file or the user
// has shown which mark is the decimal one.
type decimalMarks struct {
	mark  byte // 0 while it is unknown
	usual byte // what this kind of file has unless it shows otherwise, or 0
}

func newDecimalMarks(option string, semicolons bool) decimalMarks {
	switch {
	case option == "point":
		return decimalMarks{mark: '.'}
	case option == "comma":
		return decimalMarks{mark: ','}
	case semicolons:
		return decimalMarks{usual: ','}
	}
	return decimalMarks{usual: '.'}
}

// observe learns the decimal mark from a cell that can be read in one way only.
func (d *decimalMarks) observe(cell string) {
	cell = withoutSpaces(cell)
	last := strings.LastIndexAny(cell, ".,")
	if d.mark != 0 || last < 0 || strings.Contains(cell, "/") {
		return
	}
	if _, grouped := ungroup(cell, cell[last]); !grouped {
		d.mark = cell[last]
	}
}

// plain returns a cell with a decimal point and no separators of thousands.
func (d *decimalMarks) plain(cell string) (string, error) {
	cell = withoutSpaces(cell)
	if cell == "" {
		return "", errors.New("is empty; fill it in, or write NaN")
	}
	d.observe(cell)
	if d.mark == 0 && strings.ContainsAny(cell, string(otherMark(d.usual))) && !strings.Contains(cell, "/") {
		return "", errAmbiguousMark
	}
	if d.mark == 0 && strings.IndexByte(cell, d.usual) >= 0 {
		d.mark = d.usual // later rows must agree with how this one was read
	}
	mark := cmp.Or(d.mark, d.usual)
	if strings.IndexByte(cell, otherMark(mark)) >= 0 {
		whole, fraction, hasMark := strings.Cut(cell, string(mark))
		digits, grouped := ungroup(whole, otherMark(mark))
		if !grouped || strings.ContainsAny(fraction, ".,") {
			return "", fmt.Errorf("has %q where the decimal mark is %q; use one mark throughout", otherMark(mark), mark)
		}
		if cell = digits; hasMark {
			cell += "." + fraction
		}
	}
	return strings.ReplaceAll(cell, ",", "."), nil
}

// localised returns cells with the file's decimal mark in their numbers.
func (d *decimalMarks) localised(cells []string) []string {
	local := slices.Clone(cells)
	for i, cell := range cells {
		if cmp.Or(d.mark, d.usual) == ',' && plainNumber.MatchString(cell) {
			local[i] = strings.Replace(cell, ".", ",", 1)
		}
	}
	return local
}

// withoutSpaces trims a cell, and drops the spaces or apostrophes that separate its thousands.
func withoutSpaces(cell string) string {
	cell = strings.TrimFunc(cell, spelling.IsBlank)
	end := strings.IndexAny(cell+".", ".,")
	spaced := strings.Map(func(r rune) rune {
		if spelling.IsBlank(r) || r == '\'' || r == '’' {
			return ' '
		}
		return r
	}, cell[:end])
	if whole, grouped := ungroup(spaced, ' '); grouped {
		return whole + cell[end:]
	}
	return cell
}

func otherMark(mark byte) byte { return '.' + ',' - mark }

// ungroup returns an integer without its separators, if they stand where those of thousands do.
func ungroup(text string, separator byte) (string, bool) {
	unsigned := strings.TrimLeft(text, "+-−")
	groups := strings.Split(unsigned, string(separator))
	for i, group := range groups {
		if strings.Trim(group, "0123456789") != "" || i > 0 && len(group) != 3 || group == "" || len(group) > 3 {
			return "", false
		}
	}
	return text[:len(text)-len(unsigned)] + strings.Join(groups, ""), len(groups) > 1 && unsigned[0] != '0'
}
