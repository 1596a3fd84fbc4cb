package ctarget_test

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/rootgen/rootgen/analyze"
	"github.com/rootgen/rootgen/analyze/program"
	"github.com/rootgen/rootgen/gen"
)

const firstRegister, registers = 8, 24

// ballSteps returns random steps as testdata/balls.c reads them: chains that start again from the inputs
// before they lose all their digits, with sums that cancel.
func ballSteps(random *rand.Rand, inputs int) (steps [][]int) {
	pick := func() int { return firstRegister + random.IntN(registers) }
	for i := range 2400 {
		dest, x := pick(), pick()
		switch kind := random.IntN(6); {
		case i%80 < 4:
			step := []int{int(program.Constant), firstRegister + i%80, program.LengthBias + random.IntN(3), 1 + random.IntN(7)}
			for range 3 * step[3] {
				step = append(step, random.IntN(1<<10))
			}
			for k := range step[3] {
				step[4+3*k] /= 4
			}
			steps = append(steps, step)
		case i%80 < registers:
			steps = append(steps, []int{int(program.Input), firstRegister + i%80, random.IntN(inputs)})
		case kind == 0 && x != dest:
			steps = append(steps, []int{int(program.Inverse), dest, x})
		case kind == 1 && x != dest:
			steps = append(steps, []int{int(program.Signs), dest, x})
		case kind == 2:
			y := pick()
			steps = append(steps, []int{int(program.Sum), dest, 3, 1, x, y, pick(), 0, y, x})
		default:
			products := 1 + random.IntN(4)
			step := []int{int(program.Sum), dest, products, random.IntN(products + 1)}
			for range products {
				step = append(step, pick(), pick()*random.IntN(2))
			}
			steps = append(steps, step)
		}
	}
	return steps
}

func exactFloat(x float64) *big.Float { return new(big.Float).SetPrec(6000).SetFloat64(x) }

// readTerm reads a float, times a power of two if a star follows. It is nil unless that is finite.
func readTerm(text string) *big.Float {
	mantissa, power, _ := strings.Cut(text, "*")
	x, err := strconv.ParseFloat(mantissa, 64)
	if err != nil || x-x != 0 {
		return nil
	}
	exponent, _ := strconv.Atoi(power)
	return exactFloat(0).SetMantExp(exactFloat(x), exponent)
}

func exactStep(step []int, values map[int]*big.Float, inputs []float64) *big.Float {
	result := exactFloat(0)
	switch program.Op(step[0]) {
	case program.Input:
		return exactFloat(inputs[step[2]])
	case program.Constant:
		for k := range step[3] {
			digit := step[4+3*k]<<20 + step[5+3*k]<<10 + step[6+3*k] - 1<<(program.DigitBits-1)
			result.Add(result, exactFloat(math.Ldexp(float64(digit), program.DigitBits*(step[2]-program.LengthBias-1-k))))
		}
		return result
	case program.Inverse:
		return result.Quo(values[0], values[step[2]])
	case program.Signs:
		return result.Sqrt(values[step[2]])
	}
	for k := range step[2] {
		product := exactFloat(0).Mul(values[step[4+2*k]], values[step[5+2*k]])
		if k < step[3] {
			product.Neg(product)
		}
		result.Add(result, product)
	}
	return result
}

func TestBallsHoldTheExactValues(t *testing.T) {
	needTools(t, "gcc")
	f := newFixtureBy(t, []byte("vars x\nparams a\nx^5 + x = a"), analyze.Unexpanded, gen.Options{})
	random := rand.New(rand.NewPCG(7, 8))
	inputs := []float64{0, 1, -1, 0x1p27, 0x1p28, -0x1p-29, 1 + 0x1p-52, 1e-42, 1e30, 1.7e-31, 1e-305, 0x1.ffffffcp0, 0x1.0000004p0, 0x1.001p0, 0x1.fffffep127}
	for len(inputs) < 60 {
		inputs = append(inputs, math.Ldexp(random.NormFloat64(), random.IntN(20)-10))
	}
	steps, text := ballSteps(random, len(inputs)), "static const code_word steps[][25] = {\n"
	for _, step := range steps {
		text += "{" + strings.Trim(strings.ReplaceAll(fmt.Sprint(step), " ", ","), "[]") + "},\n"
	}
	list := func(numbers []float64) string {
		return strings.Trim(strings.ReplaceAll(fmt.Sprintf("%x", numbers), " ", ","), "[]")
	}
	f.write("steps.h", fmt.Sprintf("%s};\nstatic const double double_inputs[] = {%s};\nstatic const float float_inputs[] = {%s};\n", text, list(inputs), list(singles(inputs))))
	builds := []string{"gcc -O0", "gcc -O2 -DFLUSH_TO_ZERO" + fusing()}
	if testing.Short() {
		builds = builds[:1]
	}
	for _, build := range builds {
		f.run(words(build+" -DM_OMIT_EXACT -I. -lm -o balls"), []string{absolute("testdata/balls.c")})
		checkBalls(t, strings.Split(f.run(words("./balls")), "\n"), steps, inputs)
	}
}

func checkBalls(t *testing.T, lines []string, steps [][]int, inputs []float64) {
	for k, kind := range []struct {
		name   string
		inputs []float64
		bits   int // that most results keep
	}{
		{"double", inputs, 44}, {"float", singles(inputs), 15}, {"pairs of doubles", inputs, 94}, {"pairs of floats", singles(inputs), 36},
		{"4 digits", singles(inputs), 76}, {"32 digits", inputs, 850},
	} {
		values, tight := map[int]*big.Float{0: exactFloat(1)}, 0
		for i, step := range steps {
			line := words(lines[k*len(steps)+i])
			if line[0] == "refused" {
				values[step[1]] = exactFloat(1)
				continue
			}
			values[step[1]] = exactStep(step, values, kind.inputs)
			radius, distance := readTerm(line[0]), exactFloat(0).Set(values[step[1]])
			if radius == nil {
				continue
			}
			if exactFloat(0).SetMantExp(radius, kind.bits).Cmp(exactFloat(0).Abs(distance)) <= 0 {
				tight++
			}
			for _, term := range line[1:] {
				distance.Sub(distance, readTerm(term))
			}
			if distance.Abs(distance).Cmp(radius) > 0 && distance.MantExp(nil) > -5000 {
				t.Fatalf("%s: step %d, %v, gives %v, which is %.3g from the exact value", kind.name, i, step, line, distance)
			}
		}
		if tight < len(steps)/2 {
			t.Errorf("%s: only %d of %d results keep %d bits", kind.name, tight, len(steps), kind.bits)
		}
	}
}
