package asm

import "math"

// Len returns the number of values that the code computes or loads.
func (l *Code) Len() int { return len(l.code) }

// Count runs the code in one lane, as the kernels do.
func (l *Code) Count(point []float64) (n int, ok bool) {
	values := make([]uint64, len(l.code))
	for i, in := range l.code {
		var operands [3]uint64
		for k, v := range in.operands {
			operands[k] = values[v]
		}
		if values[i] = in.apply(operands); in.code == input {
			values[i] = math.Float64bits(point[in.bits])
		}
	}
	n = int(int64(values[l.count]))
	return n, n >= 0
}

func (in instruction) apply(bits [3]uint64) uint64 {
	a, b, c := math.Float64frombits(bits[0]), math.Float64frombits(bits[1]), math.Float64frombits(bits[2])
	switch in.code {
	case add:
		return math.Float64bits(a + b)
	case sub:
		return math.Float64bits(a - b)
	case mul:
		return math.Float64bits(a * b)
	case div:
		return math.Float64bits(a / b)
	case sqrt:
		return math.Float64bits(math.Sqrt(a))
	case mulAdd:
		return math.Float64bits(math.FMA(a, b, c))
	case mulSub:
		return math.Float64bits(math.FMA(a, b, -c))
	case negMulAdd:
		return math.Float64bits(math.FMA(-a, b, c))
	case less:
		if a < b {
			return math.MaxUint64
		}
		return 0
	case and:
		return bits[0] & bits[1]
	case andNot:
		return bits[1] &^ bits[0]
	case xor:
		return bits[0] ^ bits[1]
	case signMask:
		return uint64(int64(bits[0]) >> 63)
	case addInt:
		return bits[0] + bits[1]
	case shiftRight:
		return bits[0] >> in.bits
	}
	return in.bits
}
