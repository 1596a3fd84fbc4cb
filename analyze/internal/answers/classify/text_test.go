package classify_test

import (
	"math/big"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rootgen/rootgen/analyze"
	"github.com/rootgen/rootgen/analyze/poly"
)

// A reader takes a printed classification at its word, as a person would.
type reader struct {
	polys     map[string]poly.Poly
	matrices  map[string][][]poly.Poly
	sequences map[string][]string
	formulas  map[int]string
	point     []*big.Rat
}

func newReader(t *testing.T, text string, params []string) *reader {
	r := &reader{polys: map[string]poly.Poly{}, matrices: map[string][][]poly.Poly{}, sequences: map[string][]string{}, formulas: map[int]string{}}
	parse := func(text string) poly.Poly { // in an unknown and the parameters
		return read(t, "vars unknown; params "+strings.Join(params, ", ")+"; unknown = "+text).Equations[0].Coeffs(0)[0].Neg()
	}
	for _, name := range append(slices.Clone(params), "1") {
		r.polys[name] = parse(name)
	}
	var matrix string
	for line := range strings.Lines(strings.ReplaceAll(text, "\n    or ", " or ")) {
		find := func(pattern string) []string { return regexp.MustCompile(pattern).FindStringSubmatch(line) }
		if m := find(`^  (P_*\d+) = (.*)`); m != nil {
			r.polys[m[1]] = parse(m[2])
		} else if m := find(`^  (H_*\d+), for`); m != nil {
			matrix = m[1]
		} else if m := find(`^    \[(.*)\]`); m != nil {
			var row []poly.Poly
			for entry := range strings.SplitSeq(m[1], ", ") {
				row = append(row, parse(entry))
			}
			r.matrices[matrix] = append(r.matrices[matrix], row)
		} else if m := find(`^  (V_*\d+) = changes\((.*)\)`); m != nil {
			r.sequences[m[1]] = strings.Split(m[2], ", ")
		} else if m := find(`^(\d+) solutions? (?:where (.*)|everywhere.*); for`); m != nil {
			count, _ := strconv.Atoi(m[1])
			r.formulas[count] = m[2]
		}
	}
	return r
}

// sign reads a product such as -P1*H2[3].
func (r *reader) sign(product string) int {
	if rest, negative := strings.CutPrefix(product, "-"); negative {
		return -r.sign(rest)
	}
	if first, rest, ok := strings.Cut(product, "*"); ok {
		return r.sign(first) * r.sign(rest)
	}
	name, size, isMinor := strings.Cut(strings.TrimSuffix(product, "]"), "[")
	if !isMinor {
		return r.polys[name].Sign(r.point)
	}
	n, _ := strconv.Atoi(size)
	rows, sign := make([][]*big.Rat, n), 1
	for i := range rows {
		for j := range n {
			rows[i] = append(rows[i], r.matrices[name][i][j].Eval(r.point))
		}
		for k, above := range rows[:i] {
			ratio := new(big.Rat).Quo(rows[i][k], above[k])
			for j := range n {
				rows[i][j].Sub(rows[i][j], new(big.Rat).Mul(ratio, above[j]))
			}
		}
		sign *= rows[i][i].Sign()
	}
	return sign
}

// value reads a sum such as V1 - 2*V2.
func (r *reader) value(sum string) (total int) {
	for _, m := range regexp.MustCompile(`(-?) ?(?:(\d+)\*)?(V_*\d+)`).FindAllStringSubmatch(sum, -1) {
		weight, err := strconv.Atoi(m[1] + m[2])
		if err != nil {
			weight, _ = strconv.Atoi(m[1] + "1")
		}
		for k, product := range r.sequences[m[3]][1:] {
			if r.sign(product) != r.sign(r.sequences[m[3]][k]) {
				total += weight
			}
		}
	}
	return total
}

func (r *reader) holds(formula string) bool {
	fails := func(part string) bool {
		if sum, total, ok := strings.Cut(part, " = "); ok {
			return strconv.Itoa(r.value(sum)) != total
		}
		fields := strings.Fields(part)
		return r.sign(fields[0]) != map[string]int{">": 1, "<": -1}[fields[1]]
	}
	return formula == "" || slices.ContainsFunc(strings.Split(formula, " or "), func(clause string) bool {
		return !slices.ContainsFunc(strings.Split(strings.Trim(clause, "()"), " and "), fails)
	})
}

func TestPrintedFormulasGiveTheCount(t *testing.T) {
	type test struct {
		source  string
		options analyze.ClassifyOptions
	}
	tests := []test{
		{source: "vars x; params P1, V1; x^5 + P1*x^2 + V1 = x; x > P1; x < 2 + V1; 3 > P1*V1"},
		{"quartic", analyze.ClassifyOptions{Patterns: true}}, {"zerominor", analyze.ClassifyOptions{Patterns: true}},
		{"t2d22", analyze.ClassifyOptions{Method: analyze.Sturm}}, {"sharedfactor", analyze.ClassifyOptions{Method: analyze.Sturm}},
		{"t2d32", analyze.ClassifyOptions{Expand: true}},
	}
	for _, name := range []string{"quadratic", "quartic", "arm2r", "pid", "prion", "t2d22s2", "t2d32", "between", "evenpoles", "nonradical", "hiddenroot", "cusp3r"} {
		tests = append(tests, test{source: name})
	}
	rng := rand.New(rand.NewPCG(2, 2))
	for range 15 {
		tests = append(tests, test{source: randomModel(rng)})
	}
	for _, test := range tests {
		m := read(t, test.source)
		c := classified(t.Context(), t, m, test.options)
		r, evaluator, inDomain := newReader(t, c.Text(true), c.Params), c.Result().Evaluator(), 0
		for i := range 40 {
			// Near a sample, or anywhere.
			point := slices.Clone(c.Regions[i%len(c.Regions)].Sample)
			for v, x := range point {
				point[v] = new(big.Rat).Add(x, big.NewRat(rng.Int64N(2e9)-1e9, 1e8<<(i%2*20)+7))
			}
			want, err := evaluator.Count(point)
			if err != nil {
				continue
			}
			r.point, inDomain = append([]*big.Rat{new(big.Rat)}, point...), inDomain+1
			for _, count := range append(slices.Clone(c.Counts), want) {
				if formula, printed := r.formulas[count]; !printed || r.holds(formula) != (count == want) {
					t.Fatalf("%s: at %v the count is %d, but see the formula for %d:\n%s", test.source, point, want, count, c.Text(false))
				}
			}
		}
		if inDomain < 10 {
			t.Errorf("%s: only %d points were in the domain", test.source, inDomain)
		}
	}
}
