package bounds

import (
	"context"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/rootgen/rootgen/analyze/internal/model"
)

func boundsOf(ctx context.Context, t *testing.T, text string) (b Bounds, err error) {
	t.Helper()
	m, err := model.Parse("test.rrc", []byte(strings.ReplaceAll(text, ";", "\n")))
	if err != nil {
		t.Fatal(err)
	}
	err = b.Fill(ctx, m)
	return b, err
}

func TestKnownBounds(t *testing.T) {
	for _, c := range []struct{ name, model, want string }{ // Bézout, multihomogeneous, affine, mixed, with multiplicity, generic
		{"an eigenproblem", "vars x, y, l; params a; a x + y = l x; 2x + 3y = l y; x + 5y = 1", "4 2 2 2 2 2"},
		{"zero coordinates", "vars x, y; x^2 = x; y^2 = x y", "4 4 4 1 4 3"},
		{"an excluded solution", "vars x; params a; x^3 = a x; x != 0", "3 3 3 2 2 2"},
		{"more equations", "vars x; params a; x^2 = a^2; x^3 = a^3", "3 3 3 3 1 1"},
		{"no generic solution", "vars x; params a; x^2 = 1; x = a", "2 2 2 2 0 0"},
		{"an angle parameter", "vars x; params q; x^2 = cos(q) + sin(2q)", "2 2 2 2 2 2"},
		{"fewer equations", "vars x, y; x y = 1", "<nil> <nil> <nil> <nil> <nil> <nil> infinite"},
		{"a line of solutions", "vars x, y; x y = x; x^2 = x y^2", "6 4 3 1 <nil> <nil> infinite"},
		{"example 10 of Petitjean's survey", "vars x, y; params a; a y^2 + 3y^4 + 5x y^5 + 7x^2 y^5 + 11x^2 y^7 + 13x^4 y^8 = 0;" +
			"17x + 19x^2 + 23x y + 29x^2 y + 31x^6 y^2 + 37x^6 y^3 + 41x^7 y^3 + 43x^9 y^5 = 0", "168 92 53"},
		{"nine unknowns in three groups", "vars a, b, c, d, e, f, g, h, i; let u = a + b + c; let v = d + e + f; let w = g + h + i;" +
			"u v w = a; u v w = d; u v w = g; u v w = b; u v w = e; u v w = h; u = 1; v = 2; w = 3", "729 90"},
	} {
		b, err := boundsOf(t.Context(), t, c.model)
		got := fmt.Sprint(b.Bezout, b.Multihomogeneous, b.AffineVolume, b.MixedVolume, b.WithMultiplicity, b.Generic)
		if b.Infinite {
			got += " infinite"
		}
		if !strings.HasPrefix(got+" ", c.want+" ") || err != nil {
			t.Errorf("%s: got %s, %v; want %s", c.name, got, err, c.want)
		}
	}
}

func TestEachBoundIsBelowTheOneBefore(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for round := range 60 {
		text := "vars x, y, z; params a"
		for i := range 3 + round%2 {
			text += fmt.Sprintf("; 0 = a*%c", "xyz"[i%3])
			for range 3 {
				text += fmt.Sprintf(" + %d*x^%d*y^%d*z^%d", 1+random.IntN(9), random.IntN(3), random.IntN(2), random.IntN(2))
			}
		}
		b, err := boundsOf(t.Context(), t, text)
		if err != nil || b.Bezout.Cmp(b.Multihomogeneous) < 0 || b.Multihomogeneous.Cmp(b.AffineVolume) < 0 || b.AffineVolume.Cmp(b.MixedVolume) < 0 ||
			!b.Infinite && (b.AffineVolume.Cmp(b.WithMultiplicity) < 0 || b.WithMultiplicity.Cmp(b.Generic) < 0) {
			t.Errorf("%s: %+v, %v", text, b, err)
		}
	}
}

func TestAStoppedRunKeepsWhatItHas(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if b, err := boundsOf(ctx, t, "vars x, y; x^2 = y; y^3 = x"); err == nil || b.Bezout.Int64() != 6 || b.Generic != nil || b.MixedVolume != nil {
		t.Errorf("got %+v, %v", b, err)
	}
}
