package tape

// A Splitter writes values as a + b r, where r is the square root of their level, and a and b are of
// lower levels.
type Splitter struct {
	tape  *Tape
	known map[Value][2]Value
}

// NewSplitter returns a splitter, which is valid until the tape is truncated.
func NewSplitter(t *Tape) *Splitter { return &Splitter{t, map[Value][2]Value{}} }

// Parts returns a and b for a value of the given level or a lower one.
func (s *Splitter) Parts(v Value, level int) (a, b Value) {
	t, n := s.tape, *s.tape.Node(v)
	if n.Level < level {
		return v, Zero
	}
	parts, ok := s.known[v.Abs()]
	if !ok {
		_, radicand := t.RootOf(level)
		switch n.Kind {
		case Root:
			parts = [2]Value{Zero, One}
		case Inverse:
			a, b := s.Parts(n.Terms[0].A, level)
			inverse, _ := t.Inv(s.Norm(n.Terms[0].A, level)) // the norm of a unit is a unit
			parts = [2]Value{t.Mul(a, inverse), t.Mul(b.Neg(), inverse)}
		default:
			var plain, mixed, squared []Term
			for _, term := range n.Terms {
				a, b := s.Parts(term.A, level)
				c, d := s.Parts(term.B, level)
				plain, mixed, squared = append(plain, Term{a, c}), append(mixed, Term{a, d}, Term{b, c}), append(squared, Term{b, d})
			}
			parts = [2]Value{t.Dot(append(plain, Term{t.Dot(squared...), radicand})...), t.Dot(mixed...)}
		}
		s.known[v.Abs()] = parts
	}
	return parts[0].signed(v), parts[1].signed(v)
}

// Norm returns the product of v's two values, (a + b r)(a - b r).
func (s *Splitter) Norm(v Value, level int) Value {
	t := s.tape
	_, radicand := t.RootOf(level)
	a, b := s.Parts(v, level)
	return t.Dot(Term{a, a}, Term{t.Mul(b, b).Neg(), radicand})
}
