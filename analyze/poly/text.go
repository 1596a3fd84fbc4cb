package poly

import (
	"encoding/json"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/rootgen/rootgen/analyze/internal/support/terms"
)

// Format prints p in the model language with the given variable names, higher degrees first.
func (p Poly) Format(names []string) string {
	sorted, spelled := slices.Clone(p.terms), make([]terms.Term, len(p.terms))
	slices.SortStableFunc(sorted, func(a, b Term) int { return sum(b.Exp) - sum(a.Exp) })
	for i, t := range sorted {
		spelled[i] = terms.Term{Negative: t.Coef.Sign() < 0, Magnitude: new(big.Int).Abs(t.Coef).String()}
		for v, e := range t.Exp {
			if e == 1 {
				spelled[i].Factors = append(spelled[i].Factors, names[v])
			} else if e > 1 {
				spelled[i].Factors = append(spelled[i].Factors, names[v]+"^"+strconv.Itoa(e))
			}
		}
	}
	return terms.Join(spelled, "*")
}

// String prints p with variables x0, x1 and so on.
func (p Poly) String() string {
	names := make([]string, p.vars)
	for v := range names {
		names[v] = "x" + strconv.Itoa(v)
	}
	return p.Format(names)
}

// MarshalJSON writes one string: the number of variables, then for each term a semicolon, its
// coefficient and its exponents. So x0^2 - 3*x1 is "2;1 2 0;-3 0 1".
func (p Poly) MarshalJSON() ([]byte, error) {
	text := strconv.AppendInt([]byte{'"'}, int64(p.vars), 10)
	for _, t := range p.terms {
		text = t.Coef.Append(append(text, ';'), 10)
		for _, e := range t.Exp {
			text = strconv.AppendInt(append(text, ' '), int64(e), 10)
		}
	}
	return append(text, '"'), nil
}

// UnmarshalJSON reads what MarshalJSON writes.
func (p *Poly) UnmarshalJSON(data []byte) error {
	var text string
	if err := json.Unmarshal(data, &text); err != nil {
		return err
	}
	parts := strings.Split(text, ";")
	vars, err := strconv.ParseUint(parts[0], 10, 16)
	if err != nil {
		return errors.New("a polynomial does not start with its number of variables")
	}
	terms := make([]Term, len(parts)-1)
	for i, part := range parts[1:] {
		var ok bool
		if terms[i], ok = parseTerm(strings.Fields(part), int(vars)); !ok {
			return fmt.Errorf("term %d of a polynomial is not a coefficient and %d exponents", i+1, vars)
		}
	}
	*p = New(int(vars), terms)
	return nil
}

func parseTerm(fields []string, vars int) (Term, bool) {
	if len(fields) != vars+1 {
		return Term{}, false
	}
	coef, ok := new(big.Int).SetString(fields[0], 10)
	exp := make([]int, vars)
	for v, field := range fields[1:] {
		e, err := strconv.ParseUint(field, 10, 20)
		exp[v], ok = int(e), ok && err == nil
	}
	return Term{coef, exp}, ok
}
