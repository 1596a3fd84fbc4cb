package syntax

import (
	"math/big"
	"strconv"
	"strings"
)

func (p *parser) number() Expr {
	t := p.take()
	if e := strings.IndexAny(t.text, "eE"); e >= 0 {
		name := t.text[e:]
		if sign := strings.IndexAny(name, "+-"); sign >= 0 {
			name = name[:sign]
		} else if next := p.peek(); next.kind == nameToken && !next.spaced && p.names[name+next.text] != nil {
			name += next.text
		}
		if decl := p.names[name]; decl != nil && decl != p.defining && (decl.Kind == Let || !p.constant) {
			mantissa := brief(t.text[:e])
			p.fail(t.Pos, "%s could mean two things, since %s is a name; write %s*10^%s or %[3]s*%[5]s",
				brief(t.text), brief(name), mantissa, brief(t.text[e+1:]), brief(t.text[e:]))
		}
	}
	number := p.literal(t.Pos, t.text)
	if unit := p.peek(); unit.kind == nameToken && !unit.spaced && (unit.text == "i" || unit.text == "j") && p.spelled(p.next) == nil && p.names[unit.text] == nil {
		if p.take(); !p.hasComplex {
			p.fail(t.Pos, "an imaginary number needs a complex unknown; declare one with complex, or declare %s if it is a name", unit.text)
		}
		number.Text, number.Imaginary, p.file.HasImaginary = number.Text+unit.text, true, true
	}
	return number
}

func (p *parser) literal(at Pos, text string) *Number {
	plain := withoutNumberMarks(text)
	mantissa, exponent, scaled := strings.Cut(strings.ToLower(plain), "e")
	scale, err := strconv.Atoi(exponent)
	if len(mantissa) > maxDigits || scaled && (err != nil || scale > maxDigits || scale < -maxDigits) {
		p.fail(at, "%s is past the limit of %d digits for a number; rescale the model", brief(text), maxDigits)
		return zero(at)
	}
	if p.digits += max(scale, -scale); p.digits > MaxFileBytes {
		p.fail(at, "written out, the model's numbers are past the limit of %d MiB; rescale the model", MaxFileBytes>>20)
		return zero(at)
	}
	value, _ := new(big.Rat).SetString(plain) // the lexer has checked the form
	return &Number{Pos: at, Text: text, Value: value}
}
