package urdf

import (
	"cmp"
	"math"
	"math/big"
	"regexp"
	"strconv"
	"strings"
)

// An amount is an exact length or angle: plain + degrees·π/180. Its numbers are never changed in place.
type amount struct{ plain, degrees *big.Rat }

var (
	zero = new(big.Rat)
	one  = big.NewRat(1, 1)

	// degree is π/180 to 35 digits, which orders amounts alike on every machine.
	degree, _ = new(big.Rat).SetString("0.017453292519943295769236907684886127")
)

func plain(x *big.Rat) amount { return amount{x, zero} }
func degrees(n int64) amount  { return amount{zero, big.NewRat(n, 1)} }

func sum(a, b *big.Rat) *big.Rat     { return new(big.Rat).Add(a, b) }
func product(a, b *big.Rat) *big.Rat { return new(big.Rat).Mul(a, b) }
func negative(x *big.Rat) *big.Rat   { return new(big.Rat).Neg(x) }

func float(x *big.Rat) float64 {
	f, _ := x.Float64()
	return f
}

func (a amount) plus(b amount) amount {
	return amount{sum(a.plain, b.plain), sum(a.degrees, b.degrees)}
}
func (a amount) minus(b amount) amount   { return a.plus(b.times(negative(one))) }
func (a amount) times(x *big.Rat) amount { return amount{product(a.plain, x), product(a.degrees, x)} }
func (a amount) isZero() bool            { return a.plain.Sign() == 0 && a.degrees.Sign() == 0 }
func (a amount) value() *big.Rat         { return sum(a.plain, product(a.degrees, degree)) }
func (a amount) float() float64          { return float(a.value()) }
func (a amount) less(b amount) bool      { return a.value().Cmp(b.value()) < 0 }

func (a amount) String() string {
	var terms []string
	if _, ends := a.degrees.FloatPrec(); !ends {
		inPi := product(a.degrees, big.NewRat(1, 180))
		terms = append(terms, inPi.Num().String()+"*pi/"+inPi.Denom().String())
	} else if a.degrees.Sign() != 0 {
		terms = append(terms, decimal(a.degrees)+" deg")
	}
	return added(append(terms, decimal(a.plain))...)
}

// added writes a sum without its zeros.
func added(terms ...string) string {
	text := ""
	for _, term := range terms {
		switch unsigned, isNegative := strings.CutPrefix(term, "-"); {
		case term == "0":
		case text == "":
			text = term
		case isNegative:
			text += " - " + unsigned
		default:
			text += " + " + term
		}
	}
	return cmp.Or(text, "0")
}

// decimal writes a number exactly: as p/q if its decimals do not end.
func decimal(x *big.Rat) string {
	if places, ends := x.FloatPrec(); ends {
		return x.FloatString(places)
	}
	return x.RatString()
}

// A number is a decimal as a file has it.
type number struct {
	text   string
	value  *big.Rat
	places int // after the point, once the exponent is applied
}

const maxMagnitude = 1e9

var decimalForm = regexp.MustCompile(`^[-+]?\d{0,40}(?:\.(\d{0,80}))?(?:[eE]([-+]?\d{1,3}))?$`)

func parseNumber(text string) (number, bool) {
	text = strings.ReplaceAll(text, "−", "-")
	match := decimalForm.FindStringSubmatch(text)
	if nearest, err := strconv.ParseFloat(text, 64); match == nil || err != nil || math.Abs(nearest) > maxMagnitude {
		return number{}, false
	}
	exponent, _ := strconv.Atoi(match[2])
	value, ok := new(big.Rat).SetString(text)
	return number{text, value, len(match[1]) - exponent}, ok
}

// numbers reads an attribute that has as many numbers as its default.
func (e *element) numbers(attribute, byDefault string) ([]number, error) {
	words := strings.Fields(cmp.Or(e.attributes[attribute], byDefault))
	numbers := make([]number, len(strings.Fields(byDefault)))
	for i, word := range words[:min(len(words), len(numbers))] {
		var ok bool
		if numbers[i], ok = parseNumber(word); !ok {
			return nil, e.errorf("%s has %s, which is not a number of up to %g in size; write numbers such as -0.25, with spaces between them", attribute, shown(word), maxMagnitude)
		}
	}
	if len(words) != len(numbers) {
		return nil, e.errorf("%s has %s, and needs %d", attribute, counted(len(words), "number"), len(numbers))
	}
	return numbers, nil
}

var heldForm = regexp.MustCompile(`^([-+]?)(.*?) ?\*? ?(deg|°|pi|π|)(?: ?/ ?(.+))?$`)

// parseHeld reads a value such as 0.5, 1/3, 90deg or -3*pi/4.
func parseHeld(text string) (amount, bool) {
	match := heldForm.FindStringSubmatch(strings.ReplaceAll(plainName(text), "−", "-"))
	if match == nil {
		return amount{}, false
	}
	unit := plain(one)
	switch match[3] {
	case "deg", "°":
		unit = degrees(1)
	case "pi", "π":
		unit, match[2] = degrees(180), cmp.Or(match[2], "1")
	}
	top, topOK := parseNumber(match[1] + match[2])
	bottom, bottomOK := parseNumber(cmp.Or(match[4], "1"))
	if !topOK || !bottomOK || bottom.value.Sign() == 0 {
		return amount{}, false
	}
	value := unit.times(new(big.Rat).Quo(top.value, bottom.value))
	return value, math.Abs(value.float()) <= maxMagnitude
}

// A term is factor·of + offset, or the offset alone.
type term struct {
	of     *variable
	factor *big.Rat
	offset amount
}

func constant(a amount) term { return term{factor: zero, offset: a} }

func (t term) times(x *big.Rat) term { return term{t.of, product(t.factor, x), t.offset.times(x)} }
func (t term) isZero() bool          { return t.of == nil && t.offset.isZero() }

func (t term) String() string {
	if t.of == nil {
		return t.offset.String()
	}
	factor := decimal(t.factor) + "*"
	if factor == "1*" || factor == "-1*" {
		factor = strings.TrimSuffix(factor, "1*")
	}
	return added(factor+t.of.name, t.offset.String())
}
