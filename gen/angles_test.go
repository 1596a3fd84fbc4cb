package gen_test

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"os/exec"
	"strings"
	"testing"

	"github.com/rootgen/rootgen/analyze"
	"github.com/rootgen/rootgen/gen"
	"github.com/rootgen/rootgen/runtime"
)

// angleModel has one solution just where (dst, values) is the direction of half the angle lo, so it shows every bit of that.
// Its names are those that the wrappers use.
const angleModel = `vars x
params dst, lo, values
assume lo > -1e30
x^2 = dst*sin(lo) - values*(1 + cos(lo))
`

// angleSamples returns points on and beside the boundary, as rows of an initialiser with the count last, or -2 for none.
func angleSamples(t *testing.T, m *analyze.Model) string {
	random, evaluator := rand.New(rand.NewPCG(1, 2)), analyze.NewEvaluator(m)
	angles := []float64{0, 1e-300, 0x1p-17, math.Pi / 2, math.Pi, -math.Pi, 3 * math.Pi / 2, 4 * math.Pi, 0x1p54, 0x1.8p55, 1e25, 1e300, -2e30}
	for range 60 {
		v := math.Ldexp(random.NormFloat64(), random.IntN(12)*random.IntN(8)-4)
		angles = append(angles, v, float64(float32(v)), float64(float32(7*random.Float64())))
	}
	var rows strings.Builder
	for _, v := range angles {
		a, b := runtime.HalfAngle(v)
		for _, p := range [][3]float64{{a, v, b}, {math.Nextafter(a, 9), v, b}, {float64(float32(a)), v, float64(float32(b))}, {1, v, 0.5}} {
			count, err := evaluator.Count(m.InnerPoint([]*big.Rat{new(big.Rat).SetFloat64(p[0]), new(big.Rat).SetFloat64(v), new(big.Rat).SetFloat64(p[2])}))
			if err != nil {
				count = -2
			} else if p[0] == a && p[2] == b && count != 1 {
				t.Fatalf("the count at %v is %d", p, count)
			}
			fmt.Fprintf(&rows, "{%x, %x, %x, %d},\n", p[0], p[1], p[2], count)
		}
	}
	return rows.String()
}

const angleDriverGo = `package main

import (
	"fmt"
	"math"
	"math/big"

	"probing/firmware"
	"probing/full"
)

var rows = [][4]float64{
%s}

func main() {
	var columns [3][]float64
	for _, r := range rows {
		for i := range columns {
			columns[i] = append(columns[i], r[i])
		}
	}
	batch, fast, boxes := make([]int, len(rows)), 0, 0
	_ = full.CountBatch(batch, columns[0], columns[1], columns[2])
	for i, r := range rows {
		want, rat := int(r[3]), func(k int) *big.Rat { return new(big.Rat).SetFloat64(r[k]) }
		n, err := full.Count(r[0], r[1], r[2])
		exact, ratErr := full.CountRat(rat(0), rat(1), rat(2))
		quick, ok := firmware.CountFast(r[0], r[1], r[2])
		if (err != nil) != (want < 0) || ratErr != err || err == nil && (n != want || exact != want) || batch[i] != max(want, -1) || ok && quick != want {
			fmt.Println("wrong at", r, n, exact, quick, batch[i])
		} else if ok {
			fast++
		}
		for _, width := range []float64{0, 1e-15, 1e-6, 0.1, 2, 7} {
			if n, ok := full.CountWithin([3]float64{r[0], r[1] - width/3, r[2]}, [3]float64{r[0], r[1] + width, r[2]}); ok {
				if end, _ := full.Count(r[0], r[1]+width, r[2]); n != want || n != end {
					fmt.Println("wrong box at", r, width)
				}
				boxes++
			}
		}
	}
	_, err := full.Count(1, math.Inf(1), 1)
	fmt.Println(err == full.ErrDomain, fast > len(rows)/4, boxes > len(rows)/2)
}
`

const angleDriverC = `#include <math.h>
#include <stdio.h>
#include "m.h"
static const double rows[][4] = {
%s};
static unsigned long long work[1 << 16];
int main(void) {
    const size_t n = sizeof rows / sizeof *rows;
    size_t doubles = 0, singles = 0;
    for (size_t i = 0; i < n; i++) {
        const double *r = rows[i];
        int quick = m_count(r[0], r[1], r[2]), single = -1, exact = m_count_exact(work, sizeof work, r[0], r[1], r[2]);
        if (fabs(r[1]) < 1e38 && (float)r[0] == r[0] && (float)r[1] == r[1] && (float)r[2] == r[2]) single = m_countf((float)r[0], (float)r[1], (float)r[2]);
        if (exact != r[3] || (quick != -1 && quick != r[3]) || (single != -1 && single != r[3])) printf("wrong at %%a %%a %%a\n", r[0], r[1], r[2]);
        doubles += quick >= 0;
        singles += single >= 0;
    }
    printf("%%d %%d %%d\n", m_count(1, NAN, 1) == M_DOMAIN && m_countf(1, INFINITY, 1) == M_DOMAIN, doubles > n / 4, singles > n / 8);
    return 0;
}
`

func runIn(t *testing.T, dir string, command ...string) string {
	t.Helper()
	cmd := exec.Command(command[0], command[1:]...)
	cmd.Dir = dir
	output, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%v: %v\n%s", command, err, output)
	}
	return string(output)
}

func TestAngleParametersInGo(t *testing.T) {
	if testing.Short() {
		t.Skip("builds generated packages")
	}
	module := newProbedModule(t)
	for _, profile := range []string{"full", "firmware"} {
		m, output := generated(t, angleModel, gen.Options{Package: profile, Profile: profile})
		for name, text := range output.Files {
			module.write(profile+"/"+name, text)
		}
		module.write("main.go", fmt.Appendf(nil, angleDriverGo, angleSamples(t, m)))
	}
	if got := runIn(t, module.dir, "go", "run", "."); got != "true true true\n" {
		t.Error(got)
	}
	runIn(t, module.dir, "go", "test", "./full", "./firmware")
}

func TestAngleParametersInC(t *testing.T) {
	if _, err := exec.LookPath("gcc"); err != nil || testing.Short() {
		t.Skip("needs gcc, and time")
	}
	module := newProbedModule(t)
	m, output := generated(t, angleModel, gen.Options{Package: "m", Lang: "c"})
	for name, text := range output.Files {
		module.write(name, text)
	}
	module.write("main.c", fmt.Appendf(nil, angleDriverC, angleSamples(t, m)))
	runIn(t, module.dir, strings.Fields("gcc -std=c99 -O1 -ffp-contract=fast -Wall -Wextra -Wshadow -Wconversion -Wdouble-promotion -pedantic -Werror -c m.c")...)
	runIn(t, module.dir, strings.Fields("gcc -std=c99 main.c m.o -lm -o main")...)
	if got := runIn(t, module.dir, "./main"); got != "1 1 1\n" {
		t.Error(got)
	}
}
