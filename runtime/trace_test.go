package runtime

import (
	"math/big"
	"math/rand"
	"testing"
)

func tracedRegisters() *registers {
	r := newRegisters(pairDigits)
	r.trace = &trace{nodeOf: new([maxPages * pageSize]int16), nodes: new([maxTraceNodes]traceNode), from: new([maxTraceEdges]int16), slopes: new([maxTraceEdges]float64)}
	return r
}

// Random programs overwrite their own operands. The long ones fill the trace.
func TestTracedBallsHoldTheCornersOfABox(t *testing.T) {
	const first, count = valueRegister + 1, 6
	random, short := rand.New(rand.NewSource(6)), func(x float64) *big.Float { return long(x).SetPrec(256) }
	var worst worstRatio
	r := tracedRegisters()
	for program := 0; program < 600; program++ {
		if program < 200 {
			r.trace.last, r.trace.total = 0, 0
		}
		var values [count]*big.Float
		for k := range values {
			e := estimate{random.NormFloat64(), []float64{0, 1e-20, 1e-6, 1e-2}[random.Intn(4)]}
			r.set(first+int32(k), e, 0)
			values[k] = e.exact().end(random)
		}
		for step := 0; step < 12; step++ {
			dest, a := random.Int31n(count), random.Int31n(count)
			switch kind := random.Intn(6); {
			case kind == 0:
				r.copy(first+dest, first+a, true)
				values[dest] = short(0).Neg(values[a])
			case kind == 1 && r.invert(pointRegister, first+a):
				r.copy(first+dest, pointRegister, false)
				values[dest] = short(0).Quo(short(1), values[a])
			case kind == 2 && values[a].Sign() > 0 && r.squareRoot(pointRegister, first+a):
				r.copy(first+dest, pointRegister, false)
				values[dest] = short(0).Sqrt(values[a])
			default:
				b, c := random.Int31n(count), random.Int31n(count)
				r.sum(first+dest, []int32{first + a, first + b, first + c, oneRegister}, 2)
				values[dest] = short(0).Sub(values[c], short(0).Mul(values[a], values[b]))
			}
			if r.pairs.at(first+dest).radius > 1e-60 { // else the reference is too short
				worst.observeBall(r.exact(first+dest), values[dest])
			}
		}
	}
	if worst.check(t, "traced balls"); r.trace.last+1 < maxTraceNodes {
		t.Errorf("the trace has only %d nodes", r.trace.last)
	}
}

func TestTracedErrorsCancel(t *testing.T) {
	const x, y = valueRegister + 1, valueRegister + 2
	r := tracedRegisters()
	r.set(x, estimate{3, 1e-6}, 0)
	r.invert(y, x)
	if r.multiply(y, x, y); r.pairs.at(y).radius > 1e-12 {
		t.Errorf("x times 1/x is %+v", *r.pairs.at(y))
	}
}
