package main

import (
	"math/big"
	"testing"
)

func TestParseValue(t *testing.T) {
	show := func(value *big.Rat, err error) string {
		switch {
		case err != nil:
			return "error"
		case value == nil:
			return "not finite"
		}
		return value.RatString()
	}
	for _, c := range []struct{ text, exact, rounded string }{
		{"0.1", "1/10", "3602879701896397/36028797018963968"},
		{"−1/10", "-1/10", "-1/10"},
		{"0.1 / 3", "1/30", "1/30"},
		{"010", "10", "10"},
		{"010/08", "5/4", "5/4"},
		{"+.5E1", "5", "5"},
		{"0x1.8p1", "3", "3"},
		{"-0.0", "0", "0"},
		{"1e-99999", "error", "0"},
		{"1e99999", "error", "not finite"},
		{"-infinity", "not finite", "not finite"},
		{"-nan", "not finite", "not finite"},
		{"inf/2", "error", "error"},
		{"0b11", "error", "error"},
		{"1,5", "error", "error"},
		{"", "error", "error"},
	} {
		if got := show(parseValue(c.text, false)); got != c.exact {
			t.Errorf("%q is %s, want %s", c.text, got, c.exact)
		}
		if got := show(parseValue(c.text, true)); got != c.rounded {
			t.Errorf("%q as float64 is %s, want %s", c.text, got, c.rounded)
		}
	}
}
