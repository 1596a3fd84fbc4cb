//go:build (amd64 || arm64) && !purego

package zp

import (
	"runtime"

	"golang.org/x/sys/cpu"
)

// HasVectors tells whether narrow primes give more bits a second than wide ones on this machine.
var HasVectors = runtime.GOARCH == "arm64" || cpu.X86.HasAVX2

//go:noescape
func mixVector(p, inverse uint64, dst, a, b, c *uint64, rows int, x, y, z *Lanes)

//go:noescape
func weighVector(p, inverse uint64, dst *Lanes, weights, rows *uint64, count int, wrap uint64)

//go:noescape
func dotVector(a, b *uint64, rows int) (high, low uint64)

//go:noescape
func butterfliesVector(p, inverse uint64, x, twiddles *uint64, blocks, halfRows int, back bool)

func mix(m montgomery, dst, a, b, c []uint64, x, y, z *Lanes) {
	n := len(dst) &^ (Width - 1)
	if n > 0 && HasVectors {
		mixVector(m.p, m.inverse, &dst[0], &a[:n][0], &b[:n][0], &c[:n][0], n/Width, x, y, z)
		if n == len(dst) {
			return
		}
		dst, a, b, c = dst[n:], a[n:], b[n:], c[n:]
	}
	mixPlain(m, dst, a, b, c, x, y, z)
}

func weigh(m montgomery, dst *Lanes, weights, rows []uint64, wrap uint64) {
	if len(weights) == 0 || !HasVectors {
		weighPlain(m, dst, weights, rows, wrap)
		return
	}
	weighVector(m.p, m.inverse, dst, &weights[0], &rows[:len(weights)*Width][0], len(weights), wrap)
}

func dot(a, b []uint64) (high, low uint64) {
	if len(a) == 0 || !HasVectors {
		return dotPlain(a, b)
	}
	return dotVector(&a[0], &b[:len(a)][0], len(a)/Width)
}

func butterflies(m montgomery, x, twiddles []uint64, back bool) {
	halfRows := len(x) / len(twiddles) / 2
	if halfRows == 0 || !HasVectors {
		butterfliesPlain(m, x, twiddles, back)
		return
	}
	butterfliesVector(m.p, m.inverse, &x[0], &twiddles[0], len(twiddles)/Width, halfRows, back)
}
