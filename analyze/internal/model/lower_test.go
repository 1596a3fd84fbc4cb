package model

import (
	"fmt"
	"strings"
	"testing"
)

// header declares the names that most cases use.
const header = "vars x, y\nparams a, b\n"

// meanings pairs texts with the polynomials they stand for. A text that starts with no declaration follows header.
var meanings = []struct{ text, want string }{
	{"x/2 + 0.1*y = a", "5*x + y - 10*a = 0"},
	{"x + x + x*y + y*x = .5e1", "2*x*y + 2*x - 5 = 0"},
	{"-x^2 = 2^-1", "2*x^2 + 1 = 0"},
	{"x^1/2 = a*-b", "2*a*b + x = 0"},
	{"x/2*y = 1/2/3", "3*x*y - 1 = 0"},
	{"2x + a x^2y + b (1 - y) + (a)(b) = 0", "x^2*y*a - y*b + a*b + 2*x + b = 0"},
	{"2.^2*x + 1./2 = 2.*y", "8*x - 4*y + 1 = 0"},
	{"x⁻¹ + y¹⁰ ≠ a", "x*y^10 - x*a + 1 != 0; x != 0"},
	{"x ~= 1; y <> 2:", "x - 1 != 0; y - 2 != 0"},
	{"0 < x <= 1", "x > 0; x - 1 <= 0"},
	{"(x > 0) && (y > 0 & a > 0)", "x > 0; y > 0; if a > 0"},
	{"{x == 1,\n Eq(y, Rational(-1, 2)^2)}", "x - 1 = 0; 4*y - 1 = 0"},
	{"Eq(x, 1)\n-y = 2", "x - 1 = 0; y + 2 = 0"},
	{"x +\n\n# between\n y\n  - a\n = 0\n- y = b", "x + y - a = 0; y + b = 0"},
	{"x = (a\n+ b) ... % more\n + 1", "x - a - b - 1 = 0"},
	{"x = 1\r\ny = 2\rx > 0\u2028y\u00a0>\u200b 0", "x - 1 = 0; y - 2 = 0; x > 0; y > 0"},
	{"ASSUME a, b > 0", "assume a > 0; assume b > 0"},
	{"assume 1 >= a, b", "assume a - 1 <= 0; assume b - 1 <= 0"},
	{"assume a > 0, b < 1", "assume a > 0; assume b - 1 < 0"},

	{"x = 1\n2*x = 2\nx >= 0\n-x != 0\n1 < 2\ny = y", "x - 1 = 0; x > 0"},
	{"x >= 0\nx <= 0", "x >= 0; x <= 0"},
	{"x > x\n0 = 1", "if 1 < 0"},
	{"a*b = 1", "if a*b - 1 = 0"},

	{"(x^2 - 1)/(x - 1) = a", "x - a + 1 = 0; x - 1 != 0"},
	{"x/a = 1", "x - a = 0; if a != 0"},
	{"x/y > 0", "x*y > 0; y != 0"},
	{"x/y^2 > 0", "x > 0; y != 0"},
	{"x/(1 + y^2) <= 0", "x <= 0; y^2 + 1 != 0"},
	{"x/(1 - y)^3 >= 0", "x*y - x <= 0; y - 1 != 0"},
	{"a/x^2 > 0", "x^2*a > 0; x != 0"},
	{"1/(1/x) = 2", "x - 2 = 0; x != 0"},
	{"assume 1/a > b", "assume a != 0; assume a^2*b - a < 0"},
	{"let u = 1/x\nlet v = sqrt(y)\nx = 0", "x = 0"},
	{"u = 1\nlet u = v/a\nv := x\nassume w > 0\nlet w = b/a", "x - a = 0; if a != 0; assume a != 0; assume a*b > 0"},
	{"let n = 1 + 2\nx^n = 1", "x^3 - 1 = 0"},

	{"sqrt(x) + sqrt(2*x/2) = a", "2*r1 - a = 0; -r1^2 + x = 0; r1 >= 0"},
	{"abs(x) + abs(-x) + sqrt(x^2) = 1", "3*r1 - 1 = 0; x^2 - r1^2 = 0; r1 >= 0"},
	{"sqrt(1 + sqrt(x/y)) = a", "r2 - a = 0; -y*r1^2 + x = 0; -r2^2 + r1 + 1 = 0; y != 0; r1 >= 0; r2 >= 0"},
	{"x = sqrt(9/4) + abs(-1)", "2*x - 5 = 0"},
	{"x = Sqrt[2]", "x - r1 = 0; r1^2 - 2 = 0; r1 >= 0"},
	{"sqrt(a) > 1", "if a >= 0; if a - 1 > 0"},
	{"sqrt(a) > b", "r1^2 - a = 0; r1 - b > 0; r1 >= 0"},
	{"assume abs(a) <= 2", "assume a^2 - 4 <= 0"},
	{"assume a < sqrt(2)\nassume a > 0", "assume a > 0; assume a^2 - 2 < 0"},

	{"angles q\nlet t = 2q\nsin(-t) = cos(0)", "cos_q^2 + sin_q^2 - 1 = 0; 2*cos_q*sin_q + 1 = 0"},
	{"angles q\ntan(q) = 2", "cos_q^2 + sin_q^2 - 1 = 0; 2*cos_q - sin_q = 0; cos_q != 0"},
	{"complex s\nparams k\n1 + k/s = 0\nre(s) < 0", "re_s + k = 0; im_s = 0; re_s^2 + im_s^2 != 0; re_s < 0"},
	{"complex s\ns != 1\nim(1/s) > 0", "re_s^2 + im_s^2 - 2*re_s + 1 != 0; im_s < 0; re_s^2 + im_s^2 != 0"},
	{"complex z\nabs(z) < 0.5", "4*re_z^2 + 4*im_z^2 - 1 < 0"},

	{"vars let vars\nparams assume, Re, func\nlet*vars = Re*func\nassume assume > 0\nlet + 1 > re(Re)", "let*vars - Re*func = 0; let - Re + 1 > 0; assume assume > 0"},
	{"vars x[1], x₂, re[1]\nparams µ\nx1 + x[2] + re1 = μ", "x1 + x2 + re1 - μ = 0"},
	{"vars x\nlet e = 1e-2\nx = 2e + 1e2", "50*x - 5001 = 0"},

	{"[1 a; 0 -1]*[x; y] = [1 - b\n b]", "y*a + x + b - 1 = 0; y + b = 0"},
	{"[x -1, y - 1 (a)] = [a, b, 0, 0]", "x - a = 0; y - 1 = 0; if b + 1 = 0; if a = 0"},
	{"[x -1] = 0", "x - 1 = 0"},
	{"[x; y]*[1, ...\n 2] = 0", "x = 0; y = 0"},
	{"[eye(2), [x; y]; a b 1][3, 1] = [x, y][2]", "y - a = 0"},
	{"[x, y].^2./[a, 1] = 2.*[1, b]", "x^2 - 2*a = 0; y^2 - 2*b = 0; if a != 0"},
	{"[x, y]*[x, y]' = trace([a, 1; 0, b]^2)", "x^2 + y^2 - a^2 - b^2 = 0"},
	{"[x; y] = [a, 1; 0, b]^-1*[0; 1]", "x*a*b + 1 = 0; y*b - 1 = 0; if a*b != 0"},
	{"cross([x; y; 0], [a; b; 0])[3] = dot([x, y], [a; b])", "x*a - x*b + y*a + y*b = 0"},
	{"norm([x, y]) = norm2([a; 1])", "-a^2 + r1 - 1 = 0; x^2 + y^2 - r1^2 = 0; r1 >= 0"},
	{"det(Matrix([[x, a b],\n [1, y]])) = Matrix([a, b]).'[2]", "x*y - a*b - b = 0"},
	{"vars v1, v2, w1\nlet v = [v[2]; v[1]]\nlet w = 2\nv[1] = w[1]", "v2 - w1 = 0"},
	{"let A = [x, a]\nassume A[2] > 0", "assume a > 0"},
	{"[x == 1; Ne(y, a);\n Le(x, y)]", "x - 1 = 0; y - a != 0; x - y <= 0"},
	{"vars Rx\nparams det, pi\nRx (1 - det) = pi", "Rx*det - Rx + pi = 0"},

	{"let f(x, u) = x - u*y\ng(u) := f(u, 2)\nf(g(g(a)), x) = 0", "x*y + 4*y - a = 0"},
	{"f[u_] := u^2\nf[x] = a", "x^2 - a = 0"},
	{"let f(u, v) = sqrt(u)\nf(x, 1/a) = f(y, 0)", "r1 - r2 = 0; -r1^2 + x = 0; -r2^2 + y = 0; r1 >= 0; r2 >= 0"},
	{"let G = x + 1\nG(y) + G (x) + G(1 + a) = 0", "x^2 + x*y + x*a + 2*x + y + a + 1 = 0"},
	{"diff(x^3/y, x, 2) = diff(a/y, y)", "6*x*y + a = 0; y != 0"},
	{"diff(sqrt(x), x) = a", "2*r1*a - 1 = 0; -r1^2 + x = 0; r1 > 0"},
	{"angles q\ndiff(q*sin(q), q, 2) + q*sin(q) = 1", "cos_q^2 + sin_q^2 - 1 = 0; 2*cos_q - 1 = 0"},
	{"x^(3/2) = a^-0.5", "r1^3*r2 - 1 = 0; -r1^2 + x = 0; r2^2 - a = 0; r2 > 0; r1 >= 0"},
	{"complex s\ns^2 = 2i", "re_s^2 - im_s^2 = 0; re_s*im_s - 1 = 0"},
	{"complex s\nconj(s)/(1 + 1j) = [s, 1]*[1, 1i]'", "re_s + im_s = 0; re_s + 3*im_s - 2 = 0"},

	{"angles q\nlet t = pi/2\nsin(q + 100 deg - 10°) = cos(t + Pi/6)", "cos_q^2 + sin_q^2 - 1 = 0; 2*cos_q + 1 = 0"},
	{"x = sin(1.5707963267948966) + tan(45 deg) + (Rz(15 deg)^4)[1, 1]", "2*x - 5 = 0"},
	{"x = cos(30 deg) + sqrt(3)", "2*x - 3*r1 = 0; r1^2 - 3 = 0; r1 >= 0"},
	{"angles q\nsin(q - pi/4) > 0", "cos_q^2 + sin_q^2 - 1 = 0; cos_q - sin_q < 0"},
	{"angles q\n-120 deg <= q <= 120 deg", "cos_q^2 + sin_q^2 - 1 = 0; 2*cos_q + 1 >= 0"},
	{"angles q\nabs(q) < pi/2", "cos_q^2 + sin_q^2 - 1 = 0; cos_q > 0"},
	{"angles q\nq <= pi\n0 < q", "cos_q^2 + sin_q^2 - 1 = 0; sin_q >= 0; cos_q - 1 != 0"},
	{"angles q\n-pi < q < pi", "cos_q^2 + sin_q^2 - 1 = 0; cos_q + 1 != 0"},
	{"angles q\n-pi < q <= pi\n-7 < q < 7", "cos_q^2 + sin_q^2 - 1 = 0"},
	{"x = sin(a)\nassume a < 0.5", "x*cos(a/2)^2 + x*sin(a/2)^2 - 2*cos(a/2)*sin(a/2) = 0; assume 2*a - 1 < 0"},

	{"%{\nx > 0\n %{\n %}\ny > 0\n%}\nx = 10% of it\n%1st", "x - 10 = 0"},
	{"x = a + ... the second-order term\n b", "x - a - b = 0"},
	{"x = 1.5`20*^-1 + 2.`*y + 1.*^1", "20*x - 40*y - 203 = 0"},
	{"vars α1, \\[CapitalOmega]\n\\[Alpha]1 \\[Equal] 2 Ω", "α1 - 2*Ω = 0"},
}

func withHeader(text string) []byte {
	if word, _, _ := strings.Cut(text, " "); word == "vars" || word == "angles" || word == "complex" || word == "params" {
		return []byte(text)
	}
	return []byte(header + text)
}

func TestMeanings(t *testing.T) {
	for _, c := range meanings {
		m, err := Parse("m.rrc", withHeader(c.text))
		if err != nil {
			t.Errorf("%q: %v", c.text, err)
		} else if got := describe(m, ownNames(m)); got != c.want {
			t.Errorf("%q:\n got %s\nwant %s", c.text, got, c.want)
		}
	}
}

func TestTypicalRanges(t *testing.T) {
	for text, want := range map[string]string{
		"":                                   "-4 4",
		"assume a > 0":                       "0 4",
		"assume a > -9":                      "-4 4",
		"assume 2*a >= 1":                    "1/2 9/2",
		"assume a < -10":                     "-20 -10",
		"assume 0 < a < 100":                 "0 100",
		"assume a > b":                       "-4 4",
		"assume a > 0\ntypical 1 <= a <= 2":  "1 2",
		"typical 3 > b, a > -1/2":            "-1/2 3",
		"vars e\nparams a\ntypical 1e-1<a<1": "1/10 1",
	} {
		a := mustParse(t, "m.rrc", withHeader(text)).Params[0]
		if got := a.Lo.RatString() + " " + a.Hi.RatString(); got != want {
			t.Errorf("%q: the range of a is %s, want %s", text, got, want)
		}
	}
}

func TestClosedBoundsThatFloat64Misses(t *testing.T) {
	for text, want := range map[string]string{
		"assume a >= 0.95": "m.rrc:3:10: warning: the float64 0.95 is slightly below this bound on a",
		"1.05 >= b":        "m.rrc:3:6: warning: the float64 1.05 is slightly above this bound on b",
		"assume a <= 0.95": "",
		"assume a > 0.95":  "",
		"assume a >= 0.5":  "",
		"x >= 0.95":        "",
	} {
		got := strings.Join(mustParse(t, "m.rrc", withHeader(text)).Warnings, "\n")
		if !strings.HasPrefix(got, want) || (got == "") != (want == "") {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}

func TestMsolveFiles(t *testing.T) {
	m := mustParse(t, "m.ms", []byte("b,x,a\r\n0\r\nx^2+1/2*a\r\n+x*b+x*b,\r\nx-1\r\n"), "a", "b")
	if want := "vars x\nparams a, b\n\nx^2 + 1/2*a + x*b + x*b = 0\nx - 1 = 0\n"; m.Text != want {
		t.Errorf("the text is\n%s\nwant\n%s", m.Text, want)
	}
	for text, want := range map[string]string{
		"x,a\n65521\nx-a": "m.ms:2:1: the characteristic must be 0",
		"x,y\n0\nx-y":     `m.ms:1:1: the parameter "a" must be one of the variables`,
		"x,a\n0\nx,\n1/0": "m.ms:4:3: this divisor is always zero",
		"x,a\n0\n":        "m.ms:1:1: an msolve file has",
		header + "x = a":  "m.ms: only an msolve file",
	} {
		if _, err := Parse("m.ms", []byte(text), "a"); !strings.HasPrefix(fmt.Sprint(err), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}
