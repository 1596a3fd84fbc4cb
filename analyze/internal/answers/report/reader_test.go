package report_test

import (
	"fmt"
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// A reader takes printed formulas at their word, as a person would. It shares nothing with the printer.
// Truth is the number 1.
type reader struct {
	names    []string // of the parameters
	defined  []string // in order
	numbers  map[string]*big.Rat
	matrices map[string][][]*big.Rat
	texts    map[string]string // of the definitions
	tokens   []string
	sawZero  bool // a sign change or a minor met a zero, where they mean nothing
}

func newReader(names []string, point []*big.Rat) *reader {
	r := &reader{names: names, numbers: map[string]*big.Rat{"always": truth(true)}, matrices: map[string][][]*big.Rat{}, texts: map[string]string{}}
	for i, name := range names {
		r.numbers[name] = point[i]
	}
	return r
}

var token = regexp.MustCompile(`[\pL_][\pL\d_]*|\d+|[<>!]=|\S`)

func (r *reader) value(text string) *big.Rat {
	r.tokens = token.FindAllString(text, -1)
	x := r.binary(0)
	if len(r.tokens) > 0 {
		panic(fmt.Sprintf("%q is left of %q", r.tokens, text))
	}
	return x
}

func (r *reader) take(words ...string) string {
	if len(r.tokens) == 0 || words != nil && !slices.Contains(words, r.tokens[0]) {
		return ""
	}
	word := r.tokens[0]
	r.tokens = r.tokens[1:]
	return word
}

func truth(b bool) *big.Rat { return big.NewRat(map[bool]int64{true: 1}[b], 1) }

var (
	levels    = [][]string{{"or"}, {"and"}, {"<", "<=", "=", "!=", ">=", ">"}, {"+", "-"}, {"*", "/"}}
	relations = map[string][]int{"<": {-1}, "<=": {-1, 0}, "=": {0}, "!=": {-1, 1}, ">=": {0, 1}, ">": {1}}
)

func (r *reader) binary(level int) *big.Rat {
	if level == len(levels) {
		return r.power()
	}
	x := r.binary(level + 1)
	last, holds := x, true
	for op := r.take(levels[level]...); op != ""; op = r.take(levels[level]...) {
		switch y := r.binary(level + 1); op {
		case "or":
			x = truth(x.Sign() != 0 || y.Sign() != 0)
		case "and":
			x = truth(x.Sign() != 0 && y.Sign() != 0)
		case "+":
			x = new(big.Rat).Add(x, y)
		case "-":
			x = new(big.Rat).Sub(x, y)
		case "*":
			x = new(big.Rat).Mul(x, y)
		case "/":
			x = new(big.Rat).Quo(x, y)
		default:
			holds = holds && slices.Contains(relations[op], last.Cmp(y))
			x, last = truth(holds), y
		}
	}
	return x
}

func (r *reader) power() *big.Rat {
	if r.take("-") != "" {
		return new(big.Rat).Neg(r.power())
	}
	x := r.atom()
	if r.take("^") == "" {
		return x
	}
	k := r.atom().Num()
	return new(big.Rat).SetFrac(new(big.Int).Exp(x.Num(), k, nil), new(big.Int).Exp(x.Denom(), k, nil))
}

func (r *reader) list(closing string) (values []*big.Rat) {
	for values = append(values, r.binary(0)); r.take(",") != ""; {
		values = append(values, r.binary(0))
	}
	if r.take(closing) == "" {
		panic("no " + closing)
	}
	return values
}

func (r *reader) atom() *big.Rat {
	word := r.take()
	switch n, isNumber := new(big.Rat).SetString(word); {
	case isNumber:
		return n
	case word == "(":
		return r.list(")")[0]
	case word == "changes" && r.take("(") != "":
		values, changes := r.list(")"), int64(0)
		for i, x := range values[1:] {
			r.sawZero = r.sawZero || x.Sign() == 0
			changes += truth(x.Sign() != values[i].Sign()).Num().Int64()
		}
		return big.NewRat(changes, 1)
	case r.matrices[word] != nil && r.take("[") != "":
		return r.minor(r.matrices[word], int(r.list("]")[0].Num().Int64()))
	case r.numbers[word] == nil:
		panic(fmt.Sprintf("%q is not defined", word))
	}
	return r.numbers[word]
}

// minor expands along the last row, with the minors of the rows above kept by their set of columns.
func (r *reader) minor(matrix [][]*big.Rat, n int) *big.Rat {
	minors := map[int]*big.Rat{0: truth(true)}
	for _, row := range matrix[:n] {
		next := map[int]*big.Rat{}
		for columns, above := range minors {
			for j, sign := n-1, int64(1); j >= 0; j-- {
				if columns>>j&1 != 0 {
					sign = -sign
					continue
				}
				term := new(big.Rat).Mul(above, row[j])
				if term.Mul(term, big.NewRat(sign, 1)); next[columns|1<<j] != nil {
					term.Add(term, next[columns|1<<j])
				}
				next[columns|1<<j] = term
			}
		}
		minors = next
	}
	r.sawZero = r.sawZero || minors[1<<n-1].Sign() == 0
	return minors[1<<n-1]
}

var (
	definition = regexp.MustCompile(`(?m)^  (\w+) = (.+)$|^  (\w+) =\n((?:    \[.*\]\n)+)`)
	countLine  = regexp.MustCompile(`(?m)^(\d+|infinitely many) solutions? (?:where ([^;\n]*)|(?:almost )?everywhere)`)
)

// counts returns those whose formulas hold in a report's text, with -1 for infinitely many.
func (r *reader) counts(text string) (counts []int) {
	for _, m := range definition.FindAllStringSubmatch(text, -1) {
		if m[1] != "" {
			r.numbers[m[1]], r.texts[m[1]] = r.value(m[2]), m[2]
			r.defined = append(r.defined, m[1])
		}
		for row := range strings.Lines(m[4]) {
			r.tokens = token.FindAllString(row, -1)[1:]
			r.matrices[m[3]] = append(r.matrices[m[3]], r.list("]"))
		}
	}
	for _, m := range countLine.FindAllStringSubmatch(strings.ReplaceAll(text, "\n    or ", " or "), -1) {
		if m[2] == "" || r.value(r.withoutRoots(m[2])).Sign() != 0 {
			count, _ := strconv.Atoi(strings.Replace(m[1], "infinitely many", "-1", 1))
			counts = append(counts, count)
		}
	}
	return counts
}

var root = regexp.MustCompile(`root\((.+?), ?\d+\)~(-?[\d.]+(?:e[-+]\d+)?)`)

// withoutRoots replaces each root by a fraction on the same side of the only parameter. The printed digits must
// be close enough to bracket a change of sign.
func (r *reader) withoutRoots(formula string) string {
	return root.ReplaceAllStringFunc(formula, func(text string) string {
		m := root.FindStringSubmatch(text)
		sign := func(x *big.Rat) int {
			at := newReader(r.names, []*big.Rat{x})
			for _, name := range r.defined {
				at.numbers[name] = at.value(r.texts[name])
			}
			return at.value(m[1]).Sign()
		}
		near, _ := new(big.Rat).SetString(m[2])
		radius := new(big.Rat).Abs(new(big.Rat).Mul(near, big.NewRat(1, 1e5)))
		lo, hi, x := new(big.Rat).Sub(near, radius), new(big.Rat).Add(near, radius), r.numbers[r.names[0]]
		if sign(lo) == sign(hi) {
			panic(text + " is no root")
		}
		if x.Cmp(lo) <= 0 || x.Cmp(hi) < 0 && sign(x) == sign(lo) {
			return hi.String()
		}
		return lo.String()
	})
}

// rewritten applies pairs of a pattern and its replacement in turn.
func rewritten(text string, pairs ...string) string {
	for pair := range slices.Chunk(pairs, 2) {
		text = regexp.MustCompile(pair[0]).ReplaceAllString(text, pair[1])
	}
	return text
}

var array = regexp.MustCompile(`(?s) \\left\(\\begin\{array\}\{c+\}\n(.*?)\n  \\end\{array\}\\right\)`)

// fromLaTeX returns the text that a display shows.
func fromLaTeX(latex string) string {
	latex = array.ReplaceAllStringFunc(latex, func(m string) string {
		return "\n" + rewritten(array.FindStringSubmatch(m)[1], ` \\\\`, "", ` & `, ", ", `(?m)^    (.*)$`, "    [$1]")
	})
	return rewritten(latex, ` \\\\\n    &\\q?quad`, "", ` \\\\\n`, "\n", `(?m)^(%|Assume).*`, "",
		`\\(?:mathit|operatorname)\{([^{}]*)\}`, "$1", `_\{(\w+)\}`, "$1", `\\_`, "_", `\^\{(\d+)\}`, "^$1", `\\tfrac\{(\d+)\}\{(\d+)\}`, "($1/$2)",
		`  \\text\{(.*?)\} &\\iff`, "$1 where", `  \\text\{(.*?)\} &\\quad \\text\{(.*)\}`, "$1 $2", `&=`, "=",
		`\\,`, "*", `\\approx\{\}`, "~", `\\land`, "and", `\\lor`, "or", `\\ne\b`, "!=", `\\le\b`, "<=", `\\ge\b`, ">=", `\\(\w)`, "$1")
}

// fromMATLAB returns the statements of the first function, one a line and in the reader's spelling.
func fromMATLAB(code string) []string {
	code, _, _ = strings.Cut(code, "\nend\n")
	return strings.Split(rewritten(code, ` \.\.\.\n +`, " ", `\n *%.*`, "", `\n        result = (-?\d+);\n        return\n    end`, " then $1",
		`minor_sign\((\w+), (\d+)\)`, "$1[$2]", `&&`, "and", `\|\|`, "or", `==`, "=", `~=`, "!=", `\btrue\b`, "1", `(?m)^ +|;$`, ""), "\n")
}

var entry = regexp.MustCompile(`^(\w+)\((\d+), (\d+)\)$`)

// run returns the result of such statements.
func run(statements []string, point []*big.Rat) int {
	r := newReader(token.FindAllString(rewritten(statements[0], `.*\(|[,)]`, ""), -1), point)
	place := func(m []string) **big.Rat {
		i, _ := strconv.Atoi(m[2])
		j, _ := strconv.Atoi(m[3])
		for len(r.matrices[m[1]]) < i {
			r.matrices[m[1]] = append(r.matrices[m[1]], make([]*big.Rat, 16))
		}
		return &r.matrices[m[1]][i-1][j-1]
	}
	for _, statement := range statements[1:] {
		if condition, result, ok := strings.Cut(strings.TrimPrefix(statement, "if "), " then "); ok {
			if r.value(condition).Sign() != 0 {
				return int(r.value(result).Num().Int64())
			}
			continue
		}
		target, source, _ := strings.Cut(statement, " = ")
		if to, from := entry.FindStringSubmatch(target), entry.FindStringSubmatch(source); from != nil {
			*place(to) = *place(from)
		} else if to != nil {
			*place(to) = r.value(source)
		} else {
			r.numbers[target] = r.value(source)
		}
	}
	return int(r.numbers["result"].Num().Int64())
}
