package runtime

import (
	"math/big"
	"math/rand"
	"testing"
)

// knownInertia returns a matrix congruent to a diagonal one with random signs, whose entries have up to
// the given number of bits. The congruence is a product of row additions, and so is non-singular.
func knownInertia(random *rand.Rand, n, bits int) (m intMatrix, signature, rank int) {
	m = newIntMatrix(n)
	number := func() *big.Int {
		x := new(big.Int).Rand(random, new(big.Int).Lsh(bigOne(), uint(random.Intn(bits+1))))
		return x.Add(x, bigOne())
	}
	for i := 0; i < n; i++ {
		sign := []int{-1, -1, 1, 1, 1, 0}[random.Intn(6)]
		if i+1 < n && random.Intn(4) == 0 { // a block with a zero diagonal
			m[i][i+1], rank = number(), rank+2
			m[i+1][i].Set(m[i][i+1])
			i++
			continue
		}
		m[i][i].Mul(number(), big.NewInt(int64(sign)))
		signature, rank = signature+sign, rank+sign*sign
	}
	for steps := random.Intn(3 * n); steps > 0; steps-- {
		i, j, c := random.Intn(n), random.Intn(n), number()
		for k := range m {
			m[i][k].Add(m[i][k], new(big.Int).Mul(c, m[j][k]))
		}
		for k := range m {
			m[k][i].Add(m[k][i], new(big.Int).Mul(c, m[k][j]))
		}
	}
	return m, signature, rank
}

func TestInertiaIsInvariantUnderCongruence(t *testing.T) {
	random := rand.New(rand.NewSource(1))
	var e eliminator
	certified, declined := 0, 0
	for trial := 0; trial < 3000; trial++ {
		n := 1 + random.Intn(7)
		m, signature, rank := knownInertia(random, n, []int{1, 8, 100}[trial%3])
		if gotSignature, gotRank := e.inertia(m); gotSignature != signature || gotRank != rank {
			t.Fatalf("%v: got signature %d and rank %d, want %d and %d", m, gotSignature, gotRank, signature, rank)
		}
		// So few bits put the certificate at the edge of what it can prove.
		got, ok := e.roundedSignature(m, 4+random.Intn(24))
		if !ok {
			declined++
		} else if certified++; got != signature || rank < n {
			t.Fatalf("%v: certified signature %d, but it is %d with rank %d", m, got, signature, rank)
		}
	}
	if certified < 300 || declined < 300 {
		t.Errorf("%d certified and %d declined: the test misses one side", certified, declined)
	}
}

// In the basis of a solution each, the trace form is the identity and multiplication is diagonal.
func TestSignDeterminationCountsDiagonalSystems(t *testing.T) {
	random := rand.New(rand.NewSource(2))
	var e eliminator
	for trial := 0; trial < 300; trial++ {
		n := 1 + random.Intn(9)
		trace, failed := newIntMatrix(n), map[int]bool{}
		tests := make([]signTest, random.Intn(8))
		for k := range tests {
			tests[k] = signTest{newIntMatrix(n), []signSet{3, 5, 6, 6, 6, 4}[random.Intn(6)]}
		}
		for i := range trace {
			trace[i][i].SetInt64(1)
			for _, test := range tests {
				if !test.signs.has(test.times[i][i].SetInt64(random.Int63n(6) - 1).Sign()) {
					failed[i] = true
				}
			}
		}
		if got := e.countMeeting(trace, tests); got != n-len(failed) {
			t.Fatalf("%v: got %d, want %d", tests, got, n-len(failed))
		}
	}
}
