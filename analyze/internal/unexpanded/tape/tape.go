// Package tape records arithmetic on a model's parameters, and on roots of earlier results, without
// expanding it.
//
// Each value is also computed at a random point modulo each of two random primes, for all choices of the
// roots at once. That tells which values are zero for all parameters, and which are equal.
package tape

import (
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/zp"
)

// MaxBranches limits the product of the degrees of a tape's roots.
const MaxBranches = 256

// A Value is a node of a tape, or its negative: twice the node's index, plus one if negated.
type Value int32

// The values that every tape has.
const (
	Zero Value = 0
	One  Value = 2
)

// Neg returns -v.
func (v Value) Neg() Value {
	if v == Zero {
		return v
	}
	return v ^ 1
}

// Negated reports whether v is the negative of its node.
func (v Value) Negated() bool { return v&1 != 0 }

// Abs returns the value of v's node.
func (v Value) Abs() Value { return v &^ 1 }

// signed returns v, negated if other is.
func (v Value) signed(other Value) Value {
	if other.Negated() {
		return v.Neg()
	}
	return v
}

// A Term is the product of two values.
type Term struct{ A, B Value }

// A Kind tells how a node is computed.
type Kind uint8

// The kinds of nodes.
const (
	Constant Kind = iota
	Input
	Surd    // either square root of its one term's A
	Sum     // of its terms
	Inverse // of its one term's A
	Root    // of its level's polynomial
	Centre  // any number, for which the evaluator takes one near its one term's A
)

// A Node is one recorded operation.
type Node struct {
	Kind  Kind
	Level int   // the last root that it depends on, from 1, or 0
	Fixed bool  // it depends on no parameter and no root
	Surds uint8 // the set of those that it depends on
	Terms []Term
	Rat   *big.Rat // of a Constant
	Param int      // the index of an Input or Surd

	depth    int
	divisors uint64     // a bit for each inverse that it needs, which others may share
	probed   [][]uint64 // by special point, once it is asked for
	images   [lanes][]uint64
	shadows  Value // the deeper, equal value that this one replaced in the table
}

const lanes = 2

// productsPerWork is how many products of residues take as long as recording a term.
const productsPerWork = 4

func inverseWork(size int) int { return 4 + size*size*(16+size)/(8*productsPerWork) }

type fingerprint [lanes]uint64

// A Tape is a growing list of nodes.
type Tape struct {
	// Work counts the terms that were ever given to Dot, and the like for arithmetic with roots.
	Work int

	params      int
	nodes       []Node
	surds       []Value
	roots       []Value
	radicand    []Value   // by level, from 1; Zero unless the root is a square root
	polynomials [][]Value // by level, from 1
	algebras    [lanes]algebra
	probes      []probe
	table       map[fingerprint]Value
}

// New returns a tape with an Input for each parameter, and a Surd for each of the squares. No product of
// those may be a perfect square.
func New(params int, squares []*big.Int, random *rand.Rand) *Tape {
	t := &Tape{params: params, table: map[fingerprint]Value{}}
	var roots [lanes][]uint64
	for l := range t.algebras {
		a := &t.algebras[l]
		a.Field, roots[l] = SplittingPrime(squares, random)
		for range MaxBranches {
			a.weights = append(a.weights, random.Uint64N(a.P))
		}
	}
	t.Int(0)
	t.Int(1)
	for i := range params {
		n := Node{Kind: Input, Param: i}
		for l, a := range t.algebras {
			n.images[l] = []uint64{random.Uint64N(a.P)}
		}
		t.add(n)
	}
	for i, square := range squares {
		t.addSurd(square, fingerprint{roots[0][i], roots[1][i]})
	}
	return t
}

// Param returns the value of parameter i.
func (t *Tape) Param(i int) Value { return Value(2 * (2 + i)) }

// Params returns the number of parameters.
func (t *Tape) Params() int { return t.params }

// Node returns v's node, which is read-only, and valid until the tape next changes.
func (t *Tape) Node(v Value) *Node { return &t.nodes[v>>1] }

// Len returns the number of nodes.
func (t *Tape) Len() int { return len(t.nodes) }

// Levels returns the number of roots.
func (t *Tape) Levels() int { return len(t.roots) }

// Branches returns the product of the roots' degrees.
func (t *Tape) Branches() int { return t.algebras[0].size(len(t.roots)) }

// key returns a fingerprint that a value shares with its negative, and which of the two this is.
func (t *Tape) key(images [lanes][]uint64) (key fingerprint, sign Value) {
	for l := range key {
		key[l] = t.algebras[l].hash(images[l])
	}
	if key[0] > t.algebras[0].P/2 {
		for l := range key {
			key[l] = t.algebras[l].Neg(key[l])
		}
		return key, 1
	}
	return key, 0
}

// find returns an equal value that is no deeper than n, and most likely divides by nothing that n does not.
// It needs no later root and no other surd, since a routine has only those where it computes n.
func (t *Tape) find(n *Node) (Value, bool) {
	key, sign := t.key(n.images)
	v, ok := t.table[key]
	if !ok {
		return Zero, false
	}
	old := t.Node(v)
	return v.signed(sign), old.depth <= n.depth && old.Level <= n.Level && old.Surds&^n.Surds == 0 && old.divisors&^n.divisors == 0
}

func (t *Tape) add(n Node) Value {
	if v, ok := t.find(&n); ok {
		return v
	}
	key, sign := t.key(n.images)
	v := Value(2 * len(t.nodes))
	n.shadows = t.table[key]
	t.nodes, t.table[key] = append(t.nodes, n), v.signed(sign)
	return v
}

// Truncate forgets all but the first n nodes, and the roots among them.
func (t *Tape) Truncate(n int) {
	for _, node := range slices.Backward(t.nodes[n:]) {
		if key, _ := t.key(node.images); node.shadows == Zero {
			delete(t.table, key)
		} else {
			t.table[key] = node.shadows
		}
	}
	clear(t.nodes[n:])
	t.nodes = t.nodes[:n]
	for len(t.roots) > 0 && int(t.roots[len(t.roots)-1]>>1) >= n {
		levels := len(t.roots) - 1
		t.roots, t.radicand, t.polynomials = t.roots[:levels], t.radicand[:levels], t.polynomials[:levels]
		for i := range t.probes {
			t.probes[i].moduli = t.probes[i].moduli[:min(levels, len(t.probes[i].moduli))]
		}
		for l := range t.algebras {
			t.algebras[l].moduli = t.algebras[l].moduli[:levels]
		}
	}
}

// Int returns a constant.
func (t *Tape) Int(c int64) Value { return t.Rat(big.NewRat(c, 1)) }

// Rat returns a constant. It keeps c.
func (t *Tape) Rat(c *big.Rat) Value {
	if c.Sign() < 0 {
		return t.Rat(new(big.Rat).Neg(c)).Neg()
	}
	n := Node{Kind: Constant, Fixed: true, Rat: c}
	for l := range t.algebras {
		n.images[l] = []uint64{residue(t.algebras[l].Field, c)}
	}
	return t.add(n)
}

func residue(f zp.Field, c *big.Rat) uint64 {
	if c.IsInt() {
		return f.FromInt(c.Num())
	}
	return f.Mul(f.FromInt(c.Num()), f.Inv(f.FromInt(c.Denom())))
}

// Const returns v as a number, or nil if it is no Constant.
func (t *Tape) Const(v Value) *big.Rat {
	c := t.Node(v).Rat
	if c != nil && v.Negated() {
		return new(big.Rat).Neg(c)
	}
	return c
}

// Mul returns ab.
func (t *Tape) Mul(a, b Value) Value { return t.Dot(Term{a, b}) }

// Dot returns the sum of the terms.
func (t *Tape) Dot(terms ...Term) Value {
	t.Work += len(terms)
	n := Node{Kind: Sum, Terms: make([]Term, 0, len(terms))}
	for _, term := range terms {
		if term.A == Zero || term.B == Zero {
			continue
		}
		if t.Node(term.A).Kind == Constant && term.B.Abs() != One { // a constant comes second
			term.A, term.B = term.B, term.A
		}
		n.Terms = append(n.Terms, Term{term.A.signed(term.B), term.B.Abs()})
	}
	if v, trivial := t.describe(&n); trivial {
		return v
	}
	size := t.algebras[0].size(n.Level)
	images := make([]uint64, lanes*size)
	for l := range t.algebras {
		n.images[l] = images[l*size:][:size]
		for _, term := range n.Terms {
			a, b := t.Node(term.A).images[l], t.Node(term.B).images[l]
			t.Work += len(a) * len(b) / productsPerWork
			t.algebras[l].addProduct(n.images[l], a, b, term.A.Negated())
		}
	}
	if v, ok := t.find(&n); ok {
		return v
	}
	if flat, ok := t.flatten(n.Terms); ok {
		n.Terms = flat
		if v, trivial := t.describe(&n); trivial {
			return v
		}
		for l := range n.images {
			n.images[l] = n.images[l][:t.algebras[l].size(n.Level)]
		}
	}
	return t.add(n)
}

// describe sets what follows from a sum's terms, or returns its value if it takes no arithmetic.
func (t *Tape) describe(n *Node) (Value, bool) {
	switch {
	case len(n.Terms) == 0:
		return Zero, true
	case len(n.Terms) == 1 && n.Terms[0].B == One:
		return n.Terms[0].A, true
	}
	n.Level, n.depth, n.Fixed, n.Surds, n.divisors = 0, 0, true, 0, 0
	for _, term := range n.Terms {
		a, b := t.Node(term.A), t.Node(term.B)
		n.Level, n.depth, n.Fixed = max(n.Level, a.Level, b.Level), max(n.depth, a.depth+1, b.depth+1), n.Fixed && a.Fixed && b.Fixed
		n.Surds, n.divisors = n.Surds|a.Surds|b.Surds, n.divisors|a.divisors|b.divisors
	}
	return Zero, false
}

// Inv returns 1/v. It fails if v is zero for all parameters at some choice of the roots.
func (t *Tape) Inv(v Value) (Value, bool) {
	of := *t.Node(v)
	if of.Kind == Constant && v != Zero {
		return t.Rat(new(big.Rat).Inv(t.Const(v))), true
	}
	n := Node{Kind: Inverse, Level: of.Level, Fixed: of.Fixed, Surds: of.Surds, Terms: []Term{{v.Abs(), One}}, depth: of.depth + 1}
	for l := range t.algebras {
		var ok bool
		if n.images[l], ok = t.algebras[l].inverse(of.images[l]); !ok {
			return Zero, false
		}
	}
	if t.Work += lanes * inverseWork(len(n.images[0])); !n.Fixed {
		key, _ := t.key(n.images)
		n.divisors = of.divisors | 1<<(key[0]%64)
	}
	return t.add(n).signed(v), true
}

// Centre returns a number near v. The tape takes it for a new parameter, so nothing rests on how near it is.
func (t *Tape) Centre(v Value, random *rand.Rand) Value {
	of := t.Node(v)
	n := Node{Kind: Centre, Level: of.Level, Surds: of.Surds, Terms: []Term{{v, One}}, depth: of.depth + 1, divisors: of.divisors}
	for l, a := range t.algebras {
		for range a.size(n.Level) {
			n.images[l] = append(n.images[l], random.Uint64N(a.P))
		}
	}
	return t.add(n)
}

// IsUnit reports whether Inv would succeed.
func (t *Tape) IsUnit(v Value) bool {
	t.Work += inverseWork(len(t.Node(v).images[0]))
	_, ok := t.algebras[0].inverse(t.Node(v).images[0])
	return ok
}

// Sqrt starts a new level with a root of x² = radicand.
func (t *Tape) Sqrt(radicand Value) (Value, bool) {
	root, ok := t.Root([]Value{radicand.Neg(), Zero, One})
	if ok {
		t.radicand[len(t.radicand)-1] = radicand
	}
	return root, ok
}

// Root starts a new level with a root of a polynomial of degree 2 or more, given by rising powers.
// It fails unless the leading coefficient is a unit and the roots are distinct at generic parameters.
func (t *Tape) Root(coeffs []Value) (Value, bool) {
	mark, degree, step := t.Len(), len(coeffs)-1, t.Branches()
	if degree*step > MaxBranches || !t.IsUnit(coeffs[degree]) {
		return Zero, false
	}
	n := Node{Kind: Root, Level: len(t.roots) + 1}
	for _, c := range coeffs {
		n.Surds, n.depth = n.Surds|t.Node(c).Surds, max(n.depth, t.Node(c).depth+1)
	}
	for l := range t.algebras {
		a := &t.algebras[l]
		modulus, _ := a.monic(coeffs, func(c Value) []uint64 { return t.Node(c).images[l] })
		a.moduli, n.images[l] = append(a.moduli, modulus), make([]uint64, degree*step)
		n.images[l][step] = 1
	}
	root := t.add(n)
	t.roots, t.radicand, t.polynomials = append(t.roots, root), append(t.radicand, Zero), append(t.polynomials, coeffs)
	after := t.Len()
	ok := t.IsUnit(t.Slope(n.Level))
	if ok {
		mark = after
	}
	t.Truncate(mark)
	return root, ok
}

// Slope returns the derivative of a level's polynomial at its root.
func (t *Tape) Slope(level int) Value {
	slope, coeffs := Zero, t.polynomials[level-1]
	for i := len(coeffs) - 1; i > 0; i-- {
		slope = t.Dot(Term{slope, t.roots[level-1]}, Term{coeffs[i], t.Int(int64(i))})
	}
	return slope
}

// RootOf returns the root of a level, from 1, and its radicand, which is Zero unless Sqrt made it.
func (t *Tape) RootOf(level int) (root, radicand Value) { return t.roots[level-1], t.radicand[level-1] }

// Residues returns a function that gives the values of level 0 at a point of a prime field, with the given
// values of the surds.
func (t *Tape) Residues(f zp.Field, point, surds []uint64) func(Value) uint64 {
	known := map[Value]uint64{}
	var at func(Value) uint64
	at = func(v Value) uint64 {
		if v.Negated() {
			return f.Neg(at(v.Abs()))
		}
		r, ok := known[v]
		if ok {
			return r
		}
		switch n := t.Node(v); n.Kind {
		case Constant:
			r = residue(f, n.Rat)
		case Input:
			r = point[n.Param]
		case Surd:
			r = surds[n.Param]
		case Inverse:
			r = f.Inv(at(n.Terms[0].A))
		default:
			for _, term := range n.Terms {
				r = f.Add(r, f.Mul(at(term.A), at(term.B)))
			}
		}
		known[v] = r
		return r
	}
	return at
}
