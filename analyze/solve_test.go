package analyze

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"
	"testing"
)

func solutionsText(s *Solutions) string {
	show := func(i Interval) string {
		if i.Lo == i.Hi {
			return i.Lo
		}
		return i.Lo + ".." + i.Hi
	}
	text := fmt.Sprintf("%d/%d:", s.Complex, s.WithMultiplicity)
	for _, solution := range s.Real {
		var values []string
		for _, v := range solution.Values {
			if values = append(values, show(v.Interval)); v.Imaginary != nil {
				values = append(values, show(*v.Imaginary)+"i")
			}
		}
		text += fmt.Sprintf(" (%s)×%d", strings.Join(values, " "), solution.Multiplicity)
	}
	return text
}

func TestSolveGivesKnownDigits(t *testing.T) {
	for _, c := range []struct {
		model  string
		digits int
		want   string
	}{
		{"vars x\nx^2 = 2", 5, "2/2: (-1.4143..-1.4142)×1 (1.4142..1.4143)×1"},
		{"vars x\nx^2 = 2\nx^2 > 2", 5, "2/2:"},
		{"vars x\n(x - 0.1)^3*(x^2 + 1)*x = 0", 5, "4/6: (0)×1 (0.1)×3"},
		{"vars x, y\nx^2 = 1\ny^2 = 1\nx + y >= 0", 3, "4/4: (-1 1)×1 (1 -1)×1 (1 1)×1"},
		{"vars x, y\nx^2 = 0\ny^2 = 0", 3, "1/4: (0 0)×4"},
		{"vars x, y\nx*y = 0\nx*(x - 3) = 0\nx != 0", 3, "1/1: (3 0)×1"},
		{"vars x, y\n3e300*x = 1\ny = -1e40", 3, "1/1: (3.33e-301..3.34e-301 -1e40)×1"},
		{"vars x\nx = 1 - 1e-50", 3, "1/1: (0.999..1.000)×1"},
		{"vars x\nx = 1 + 1e-50", 1, "1/1: (1..2)×1"},
		{"vars x\nsqrt(x) = 3", 3, "1/1: (9)×1"},
		{"angles q\nsin(q) = 0", 40, "2/2: (0)×1 (3.141592653589793238462643383279502884197..3.141592653589793238462643383279502884198)×1"},
		{"angles q\ncos(q) = -1/2", 6, "2/2: (-2.09440..-2.09439)×1 (2.09439..2.09440)×1"},
		{"angles q\nsin(q) = -1e-30", 4, "2/2: (-3.142..-3.141)×1 (-1.001e-30..-1.000e-30)×1"},
		{"complex s\n(s + 1)^2*(s^2 + 2) = 0\nim(s) >= 0", 3, "3/4: (-1 0i)×2 (0 1.41..1.42i)×1"},
	} {
		s, err := Solve(t.Context(), modelFromText(t, c.model), nil, c.digits)
		if err != nil {
			t.Fatalf("%q: %v", c.model, err)
		}
		if got := solutionsText(s); got != c.want {
			t.Errorf("%q:\n got %s\nwant %s", c.model, got, c.want)
		}
	}
}

func TestSolveListsAsManySolutionsAsTheCorpusCounts(t *testing.T) {
	for _, name := range judgedNames(t) {
		t.Run(name, func(t *testing.T) {
			m, points := judgedModel(t, name)
			seen := map[string]bool{}
			for _, p := range points {
				if !*everyRow && (p.kind != "grid" || seen[p.want]) {
					continue
				}
				seen[p.want] = true
				s, err := Solve(t.Context(), m, p.point, 6)
				if err != nil {
					s = &Solutions{}
				}
				if got := answerText(len(s.Real), err); got != p.want {
					t.Errorf("at %v: got %s, want %s", p.point, got, p.want)
				}
			}
		})
	}
}

func TestSolvedAnglesReachTheTarget(t *testing.T) {
	m, points := judgedModel(t, "arm2r")
	solved := 0
	for _, p := range points[:40] {
		s, err := Solve(t.Context(), m, p.point, 15)
		if err != nil {
			t.Fatal(err)
		}
		l1, _ := p.point[0].Float64()
		l2, _ := p.point[1].Float64()
		px, _ := p.point[2].Float64()
		py, _ := p.point[3].Float64()
		for _, solution := range s.Real {
			q1, _ := strconv.ParseFloat(solution.Values[0].Lo, 64)
			q2, _ := strconv.ParseFloat(solution.Values[1].Lo, 64)
			if solved++; math.Hypot(l1*math.Cos(q1)+l2*math.Cos(q1+q2)-px, l1*math.Sin(q1)+l2*math.Sin(q1+q2)-py) > 1e-13 {
				t.Errorf("angles %g, %g miss (%g, %g)", q1, q2, px, py)
			}
		}
	}
	if solved == 0 {
		t.Error("no point was within reach")
	}
}

func TestSolveStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	ctx = WithProgress(ctx, func(phase string, _ float64) {
		if strings.HasPrefix(phase, "refining") {
			cancel()
		}
	})
	m := modelFromText(t, "angles q\nparams a\nsin(q) = a")
	if _, err := Solve(ctx, m, []*big.Rat{big.NewRat(1, 3)}, MaxDigits); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestSolveGivesAnglesInDegreesAndWithinLimits(t *testing.T) {
	for _, c := range []struct{ relations, want string }{
		{"cos(q) = -1", "1/2: (180)×2"},
		{"cos(q) = 1/3", "2/2: (-70.529..-70.528)×1 (70.528..70.529)×1"},
		{"cos(5*q) = 1\nsin(q) > 0", "5/10: (72)×2 (144)×2"},
		{"sin(16*q) = 0\n10 deg < q < 20 deg", "32/32: (11.25)×1"},
		{"sin(q) = 1/2 + 1e-40\ncos(q) > 0", "2/2: (30.000..30.001)×1"},
		{"cos(q) = -1\n-180 deg <= q <= 0", "1/2: (-180)×2"},
		{"cos(q) = -1\n-180 deg <= q <= 180 deg", "1/2: (180)×2"},
		{"sin(q) = 0\n90 deg <= q <= 360 deg", "2/2: (180)×1 (360)×1"},
		{"sin(q) = 1/2\n-1000 deg <= q <= -330 deg", "2/2: (-570)×1 (-330)×1"},
	} {
		s, err := SolveWith(t.Context(), modelFromText(t, "angles q\n"+c.relations), nil, SolveOptions{Digits: 5, Degrees: true})
		if err != nil {
			t.Fatalf("%q: %v", c.relations, err)
		}
		if got := solutionsText(s); got != c.want {
			t.Errorf("%q:\n got %s\nwant %s", c.relations, got, c.want)
		}
	}
}

func TestSolveNamesValuesExactly(t *testing.T) {
	for text, want := range map[string]string{
		// The derivatives of the cubic are 6T and 3T² - 3, and its roots are near -1.88, 0.35 and 1.53.
		"vars x\n(x^3 - 3*x + 1)*(2*x - 1)^2 = 0":                  "[{x T^3 - 3*T + 1 -+}] [{x T^3 - 3*T + 1 +-}] [{x 2*T - 1 }] [{x T^3 - 3*T + 1 ++}]",
		"vars x\nx = sqrt(2) + sqrt(3)":                            "[{x T^4 - 10*T^2 + 1 +++}]",
		"vars x, y\nx^2 = 2\ny^2 = 2\nx*y < 0\nx > 0":              "[{x T^2 - 2 +}] [{y T^2 - 2 -}]",
		"complex s\ns^2 + s + 1 = 0\nim(s) > 0":                    "[{re(s) 2*T + 1 } {im(s) 4*T^2 - 3 +}]",
		"vars x\n(x^2 - 2)*(x^2 - 2 - 1e-60) = 0\n0 < x\nx^2 <= 2": "[{x T^2 - 2 +}]",
	} {
		s, err := SolveWith(t.Context(), modelFromText(t, text), nil, SolveOptions{Digits: 3, Exact: true})
		if err != nil {
			t.Fatalf("%q: %v", text, err)
		}
		var names []string
		for _, solution := range s.Real {
			for _, v := range solution.Values {
				names = append(names, fmt.Sprint(v.Exact))
			}
		}
		if got := strings.Join(names, " "); got != want {
			t.Errorf("%q:\n got %s\nwant %s", text, got, want)
		}
	}
}
