package model

import (
	"fmt"
	"strings"
	"testing"
)

// refusals pairs texts, which follow header as in meanings, with the place and a part of their one error.
var refusals = []struct{ text, at, says string }{
	{"1/2x = a", "3:4", "write /2*x or /(2*x)"},
	{"a/b (x + 1) = 1", "3:5", "could mean two things"},
	{"x^2^3 = a", "3:4", "(a^b)^c"},
	{"x²^3 = a", "3:3", "(a^b)^c"},
	{"x = 0,5", "3:6", "a decimal as 0.5"},
	{"x = (1,5)*a", "3:7", "a decimal as 0.5"},
	{"Eq(x, 0,5)", "3:8", "a decimal as 0.5"},
	{"typical 0,5 <= a <= 1", "3:10", "a decimal as 0.5"},
	{"vars e1\ne1 = 2e1", "2:6", "write 2*10^1 or 2*e1"},
	{"vars x\nparams e\nx = 2e-1", "3:5", "write 2*10^-1 or 2*e-1"},
	{"vars u\nparams Re\nRe (1 - u) = 1", "3:1", "a name as well as a function"},
	{"vars x, x1\nx(1) = 1", "2:1", "write x1"},
	{"vars assume\nassume - 1 > 0", "2:1", "a name as well as a keyword"},
	{"assume 0 < a, b < 1", "3:15", "two relations, or one range"},
	{"x, y = 1", "3:1", "no = or inequality"},
	{"x = 1 000", "3:7", "an operator is missing"},
	{"x = 1 + ... + y", "3:9", "write out every term"},
	{"x = a\n + b", "4:2", "end that line with the operator"},
	{"let u = a\n + b", "4:2", "end that line with the operator"},
	{"x^2 + a", "3:1", "add = 0"},
	{"x = a +", "3:8", "ends too soon"},
	{"x = (a + 1\ny = 2", "3:5", "never closed"},
	{"x = (a + 1]", "3:11", "write )"},
	{"x =< a", "3:3", "write <="},
	{"x = a // note", "3:7", "a comment starts with #"},
	{"x = 2 $", "3:7", "U+0024"},
	{"x = \x00", "3:5", "not text"},

	{"xy = a", "3:1", "did you mean x*y?"},
	{"X = a", "3:1", "did you mean x?"},
	{"vars theta\nthtea = 1", "2:1", "did you mean theta?"},
	{"x = pi", "3:5", "pass it as a parameter"},
	{"x = log(y)", "3:5", "the functions are"},
	{"param c\nx = c", "3:1", "write params"},
	{"params c = 1\nvars x", "1:1", "takes names only"},
	{"let x = 1", "3:5", "already an unknown, from line 1"},
	{"let u", "3:1", "let name = expression"},
	{"eq1 := x = 1", "3:10", "a line of its own"},
	{"let u = v\nlet v = u\nu = 1", "4:9", "defined by itself"},
	{"params a\na = 1", "1:1", "no unknown"},

	{"x^(1/3) = a", "3:3", "as in r^3 = e"},
	{"sin(x) = 0", "3:5", "declare it with angles"},
	{"angles q\nsin(q/2) = 0", "2:5", "fraction of an angle"},
	{"angles q\nsin(q*q) = 0", "2:5", "multiplied or divided"},
	{"angles q\nsin(cos(q)) = 0", "2:5", "a function of them"},
	{"angles q\nsin^2(q) = 0", "2:1", "write sin(...)^2"},
	{"angles q\nsin q = 0", "2:1", "in brackets"},
	{"angles q\n1/(sin(q)^2 + cos(q)^2 - 1) = 1", "2:3", "always zero"},
	{"1/(sqrt(x)^2 - x) = 1", "3:3", "always zero"},
	{"x = 0^-1", "3:5", "always zero"},
	{"x = sqrt(-1)", "3:5", "always negative"},
	{"complex s\ns < 0", "2:3", "cannot compare complex"},
	{"complex s\nsqrt(s) = 1", "2:1", "takes a real value"},
	{"let u = a*x\nassume u > 0", "4:8", "x is an unknown"},
	{"assume abs(a) > b", "3:15", `"or"`},
	{"typical 0 <= x <= 1", "3:14", "parameters only"},
	{"typical 1 <= a <= 0", "3:9", "no width"},
	{"typical 0 <= a <= b", "3:19", "a rational number"},
	{"typical a <= 1", "3:1", "lo <= name <= hi"},

	{"[1, a; 0, 1]*[x, y] = [1; 2]", "3:14", "a 2 x 2 matrix cannot be multiplied by a 1 x 2 matrix"},
	{"[x, y] = [a; b]", "3:8", "a 1 x 2 matrix cannot equal a 2 x 1 matrix"},
	{"[x, y] = 1", "3:8", "a 1 x 2 matrix cannot equal a scalar"},
	{"det(x - [a, 1; 0, b]) = 0", "3:9", "multiply the scalar by eye(2)"},
	{"[x, y] > 0", "3:8", "compares scalars"},
	{"[x, y; a] = 0", "3:8", "a scalar cannot stand below a 1 x 2 matrix"},
	{"[[x; y], a] = 0", "3:10", "a scalar cannot stand beside a 2 x 1 matrix"},
	{"[x, y]/[a, b] = 0", "3:8", "multiply by its inv"},
	{"[x, y].*[a; b] = 0", "3:9", "transpose one"},
	{"[x, y]^2 = 0", "3:1", "write .^"},
	{"det([[x, y], [a, b]]) = 0", "3:5", "this is a 1 x 4 matrix"},
	{"det([x y\na b]) = 0", "3:5", "put commas"},
	{"[1 2]*x = 0", "3:4", "a comma between the entries"},
	{"inv([x, y; 2x, 2y]) = 0", "3:1", "no inverse"},
	{"cross([x, y], [a, b]) = 0", "3:1", "three entries"},
	{"norm([x, y; a, b]) = 1", "3:6", "a row or a column"},
	{"sqrt([x, y]) = 0", "3:6", "a scalar is expected"},
	{"frame(eye(2), [x; y]) = 0", "3:1", "a 2 x 2 matrix and a 2 x 1 matrix"},
	{"dh(0, x, y) = 0", "3:1", "takes 4 arguments, and is given 3; write dh(theta, d, a, alpha)"},
	{"x*rotation(0, 0, 0, 0) = 0", "3:3", "always zero"},
	{"let v = [x; y]\nv[3] = 0", "4:3", "from 1 to 2"},
	{"let v = [x; y]\nv[0, 1] = 0", "4:3", "from 1 to 2"},
	{"let v = [x; y]\nv(1) = 0", "4:1", "do not index"},
	{"let A = x*eye(2)\nA(1, 2) = 0", "4:1", "A[i, j]"},
	{"eye(2)[1] = x", "3:8", "two indices"},
	{"x*[1:3] = 0", "3:5", "no ranges"},
	{"x' = a", "3:2", "diff(e, x)"},
	{"[x^2 - a, y - b]", "3:1", "add = 0 after it"},
	{"x^2 - a, y - b", "3:1", "write [a, b] = 0"},
	{"{x^2 - a, y - b}", "3:9", "[a, b] = 0 for equations"},

	{"let f(u) = f(u - 1)\nf(x) = a", "3:12", "cannot be recursive"},
	{"let f(u, v) = u*v\nf(x) = a", "4:1", "takes 2 arguments, and is given 1; write f(u, v)"},
	{"let f(u) = u\nf = a", "4:1", "write f(u)"},
	{"let f(u) = u\nf'(x) = a", "4:2", "diff(f(u), u)"},
	{"let f(u, u) = u", "3:10", "two arguments called u"},
	{"let f(u) = u\nx = u", "4:5", "u is not declared"},
	{"let f(u) = u*u\nf([x, y]) = 0", "3:14", "in the call at line 4, column 1"},
	{"diff(x^2, 2*x) = a", "3:11", "one unknown or parameter"},
	{"diff(x*y, x, y) = a", "3:14", "diff(diff(e, x), y)"},
	{"complex s\ndiff(abs(s), s) = 1", "2:1", "no derivative"},
	{"x = 1i", "3:5", "needs a complex unknown"},
	{"complex s\ns = 2*I", "2:7", "write 1i"},

	{"x = a + sin(a)", "3:5", "a is used as an angle"},
	{"x = sin(a)\nassume a < b", "4:8", "compared with a constant"},
	{"x = sin(a*deg)", "3:9", "in radians"},
	{"x = sqrt(pi)", "3:10", "for angles only"},
	{"x = a\nassume a < 90°", "4:14", "for angles only"},
	{"typical 0 <= a <= pi", "3:19", "a rational number"},
	{"angles q\nq > 0", "2:3", "both its limits"},
	{"angles q\nq = 1", "2:1", "outside sin"},
	{"angles q\n170 deg <= q <= -170 deg", "2:9", "no angle is between"},
	{"angles q\nq > 0\nq > 1\nq < 2", "4:3", "one pair"},
	{"angles q, r\n0 < q + r < 1", "2:5", "constant limits"},
	{"angles q\nparams a\n0 < q < a", "3:5", "constant limits"},
	{"angles q\nassume 0 < q < 1", "2:12", "drop the word assume"},

	{"let G = 1/(x + a)\n1 + G(x) = 0", "4:5", "let G(x) = ..."},
	{"let H = x\nlet G = 1/H\nG(0) = a", "5:1", "could be G at that value"},
	{"let G = 1/x\nG(-1) = a", "4:1", "G(-1) could be"},
	{"G(x) = 1/(x + a)\n1 + G(x) = 0", "3:1", "let G(u) = ..."},
	{"G := x -> 1/(x + a)", "3:8", "let f(u) = ..."},
	{"eq1 = x^2 == a", "3:1", "drop it and its ="},
	{"eqs = [x^2 == a; y == x]", "3:1", "drop it and its ="},
	{"Det[{{1,2},{x,y}}] == 0", "3:8", "write [a, b; c, d]"},
	{"x*zeros(2,2) = 0", "3:3", "0*eye(n)"},
	{"x = 10% * a", "3:7", "10/100"},
	{"x = a*%1\ny = 2", "3:7", "a label of Maple's"},
	{"%{\nx = 1", "3:1", "never closed"},
	{"x = 1 + ... x^5", "3:9", "write out every term"},
}

func checkRefusal(t *testing.T, text, at, says string) {
	t.Helper()
	_, err := Parse("m.rrc", withHeader(text))
	lines := strings.Split(fmt.Sprint(err), "\n")
	if len(lines) > 3 || !strings.HasPrefix(lines[0], "m.rrc:"+at) || !strings.Contains(lines[0], says) {
		t.Errorf("%.60q: got\n%.600v\nwant one error at %s with %q", text, err, at, says)
	}
}

func TestRefusals(t *testing.T) {
	for _, c := range refusals {
		checkRefusal(t, c.text, c.at+":", c.says)
	}
}

// numbered joins format with each number from 1 to n.
func numbered(format, separator string, n int) string {
	parts := make([]string, n)
	for i := range parts {
		parts[i] = fmt.Sprintf(format, i+1, i)
	}
	return strings.Join(parts, separator)
}

func TestLimits(t *testing.T) {
	if testing.Short() {
		t.Skip("expands models up to each limit")
	}
	for text, says := range map[string]string{
		strings.Repeat("#", 5<<20):                                               "4 MiB",
		"x = " + strings.Repeat("-", 5000) + "1":                                 "nested more than 1000",
		strings.Repeat("(", 5000) + "x = 1" + strings.Repeat(")", 5000):          "nested more than 1000",
		"let u0 = x\n" + numbered("let u%d = u%d", "\n", 21000) + "\nu21000 = 1": "nested more than 20000",
		"x = " + strings.Repeat("9", 10001):                                      "10000 digits",
		"x = " + strings.Repeat("+1", 600000):                                    "names, numbers and signs",
		"x = 1e-10001":                                                           "10000 digits",
		"x = 7^999999999":                                                        "200000 bits",
		"let u0 = 3\n" + numbered("let u%d = u%d^2", "\n", 64) + "\nx = u64":     "200000 bits",
		"x^1001 = 1":                  "degree",
		"x^(10^30) = 1":               "degree",
		"angles q\nsin(99999*q) = 0":  "degree",
		"(x + y + a + b + 1)^900 = 0": "past the limit",
		"vars " + numbered("x%[1]d", " ", 20) + "\n" + numbered("(1 + x%[1]d)", "*", 20) + " = 0": "100000 terms",
		"vars " + numbered("x%[1]d", " ", 101):                                                    "100 real unknowns",
		numbered("sqrt(x + %[1]d)", " + ", 33) + " = 0":                                           "32 distinct",
	} {
		checkRefusal(t, text, "", says)
	}
	if m := mustParse(t, "m.rrc", withHeader("x^1000 + (x + y + a + b)^12 = 1e10000")); m.Equations[0].TotalDegree() != 1000 {
		t.Errorf("a model at the limits has degree %d", m.Equations[0].TotalDegree())
	}
}

// Looking for common factors among this many variables would take hours.
func TestFractionsInManyVariablesStayQuick(t *testing.T) {
	m := mustParse(t, "m.rrc", []byte("vars "+numbered("x%[1]d", " ", 30)+"\nlet g = "+numbered("x%[1]d^2", " + ", 30)+"\nx1/g + x2/g^2 = 0"))
	if got := m.Equations[0].TotalDegree(); got != 3 {
		t.Errorf("the numerator has degree %d, want 3", got)
	}
}

func TestAllErrorsAreReportedAtOnce(t *testing.T) {
	_, err := Parse("m.rrc", withHeader("x^a = 1\n\txy + c = c\nlet u = (1\nu = 1/0\ny = 2 2\n"))
	want := `m.rrc:3:3: the exponent is not an integer; a model has polynomials and their quotients only
    x^a = 1
      ^
m.rrc:4:2: xy is not declared; did you mean x*y?
     xy + c = c
     ^
m.rrc:4:7: c is not declared; add it to vars or params, or define it with let
     xy + c = c
          ^
m.rrc:5:9: this ( is never closed; add its )
    let u = (1
            ^
m.rrc:7:7: an operator is missing before 2; write * for a product or ^ for a power
    y = 2 2
          ^`
	if fmt.Sprint(err) != want {
		t.Errorf("got\n%v\nwant\n%s", err, want)
	}
}
