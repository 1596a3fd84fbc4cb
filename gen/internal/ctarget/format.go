package ctarget

import (
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/rootgen/rootgen/gen/internal/plan"
	"github.com/rootgen/rootgen/gen/internal/slp"
)

// A format is a floating-point type of C. Its exported members are for the templates.
type format struct {
	Type, Function, Abs, Largest string
	BitsType, HalfBias           string // an integer of the same size, and half the bits of 1

	precision slp.Precision
	grain     int
	suffix    string
}

var (
	double = format{"double", "count", "fabs", "DBL_MAX", "uint64_t", "0x1ff8000000000000u", slp.Double, plan.DoubleGrain, ""}
	single = format{"float", "countf", "fabsf", "FLT_MAX", "uint32_t", "0x1fc00000u", slp.Single, plan.SingleGrain, "f"}
)

// literal prints a number of the format exactly: in decimal if that is short, or else in hexadecimal.
func (f format) literal(x float64) string {
	text := strconv.FormatFloat(x, 'f', -1, 64)
	if len(text) <= 12 {
		if decimal, _ := new(big.Rat).SetString(text); decimal.Cmp(new(big.Rat).SetFloat64(x)) == 0 {
			if !strings.Contains(text, ".") {
				text += ".0"
			}
			return text + f.suffix
		}
	}
	return strconv.FormatFloat(x, 'x', -1, 64) + f.suffix
}

func (f format) power(k int) string { return f.literal(math.Ldexp(1, k)) }

// root is the templates' root_double or root_float.
func (f format) root(y float64) float64 {
	if f == single {
		guess := math.Float32frombits(math.Float32bits(float32(y))>>1 + 0x1fc00000)
		return float64((guess + float32(y)/guess) / 2)
	}
	guess := math.Float64frombits(math.Float64bits(y)>>1 + 0x1ff8000000000000)
	return (guess + y/guess) / 2
}

// nearest rounds x to the format, and to zero where that would be subnormal.
func (f format) nearest(x *big.Float) float64 {
	rounded, _ := new(big.Float).SetPrec(uint(f.precision.Bits)).Set(x).Float64()
	if math.Abs(rounded) < math.Ldexp(1, -f.precision.Emax) {
		return 0
	}
	return rounded
}

func unsignedType(largest int) string {
	switch {
	case largest < 1<<8:
		return "uint8_t"
	case largest < 1<<16:
		return "uint16_t"
	}
	return "int32_t"
}

func decimals[T byte | int](numbers []T) []string {
	items := make([]string, len(numbers))
	for i, n := range numbers {
		items[i] = strconv.Itoa(int(n))
	}
	return items
}

// braced prints each row as a C initialiser, which cannot be empty.
func braced(rows [][]int) []string {
	items := make([]string, len(rows))
	for i, row := range rows {
		if items[i] = "{0}"; len(row) > 0 {
			items[i] = "{" + strings.Join(decimals(row), ",") + "}"
		}
	}
	return items
}

// initialiser lays out the items of an array on lines, at a depth of indentation.
func initialiser(depth int, items []string) string {
	const width = 120
	indent := strings.Repeat("    ", depth)
	var text strings.Builder
	column := len(indent)
	text.WriteString(indent)
	for _, item := range items {
		if column+len(item) >= width {
			text.WriteString("\n" + indent)
			column = len(indent)
		}
		text.WriteString(item + ",")
		column += len(item) + 1
	}
	return text.String()
}
