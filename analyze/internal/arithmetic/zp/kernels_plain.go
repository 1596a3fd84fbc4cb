//go:build !(amd64 || arm64) || purego

package zp

// HasVectors tells whether narrow primes give more bits a second than wide ones on this machine.
var HasVectors = false

func mix(m montgomery, dst, a, b, c []uint64, x, y, z *Lanes) { mixPlain(m, dst, a, b, c, x, y, z) }

func weigh(m montgomery, dst *Lanes, weights, rows []uint64, wrap uint64) {
	weighPlain(m, dst, weights, rows, wrap)
}

func dot(a, b []uint64) (high, low uint64) { return dotPlain(a, b) }

func butterflies(m montgomery, x, twiddles []uint64, back bool) {
	butterfliesPlain(m, x, twiddles, back)
}
