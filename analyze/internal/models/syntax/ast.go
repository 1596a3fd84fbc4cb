// Package syntax reads the model language: from bytes in any usual encoding to a tree whose names
// are all declared, and back to text.
package syntax

import "math/big"

// A Pos is a place in the text. Both numbers start at 1, and columns count characters.
type Pos struct{ Line, Column int }

// Start makes every node that embeds its first position an Expr.
func (p Pos) Start() Pos { return p }

// A Kind is what a name was declared as.
type Kind int

// The kinds of names.
const (
	Var Kind = iota
	Angle
	Complex
	Param
	Let
)

// Keyword returns the word that declares names of this kind.
func (k Kind) Keyword() string { return [...]string{"vars", "angles", "complex", "params", "let"}[k] }

// Noun returns the kind for use in a sentence.
func (k Kind) Noun() string {
	return [...]string{"an unknown", "an angle", "a complex unknown", "a parameter", "a named expression"}[k]
}

// A File is a model's statements. Those with errors are left out.
type File struct {
	Decls       []*Decl // in the order of the text
	Assumptions []Chain
	Typicals    []Typical
	Relations   []Chain
	RootCalls   int // how often sqrt and abs are written
}

// A Decl declares one name.
type Decl struct {
	Pos
	Name string
	Kind Kind
	Body Expr // of a Let; nil if it has an error
}

// A Chain is one relation or several in a row: Ops[i] stands between Sides[i] and Sides[i+1].
type Chain struct {
	Sides []Expr
	Ops   []Op
}

// An Op is one of = != < <= > >=, in that spelling.
type Op struct {
	Pos
	Text string
}

// A Typical gives the usual range of a parameter.
type Typical struct {
	Lo, Hi Expr
	Name   *Name
}

// An Expr is a *Number, *Name, *Group, *Sum, *Product, *Power or *Call.
type Expr interface{ Start() Pos }

type (
	// A Number is an unsigned literal.
	Number struct {
		Pos
		Text  string
		Value *big.Rat
	}
	// A Name is a use of a declared name.
	Name struct {
		Pos
		Decl *Decl
	}
	// A Group is an expression in brackets.
	Group struct {
		Pos
		Inner Expr
	}
	// A Sum adds its terms. A negation is a Sum of one.
	Sum struct {
		Pos
		Terms []Operand
	}
	// A Product multiplies its factors, of which the first is not inverted.
	Product struct {
		Pos
		Factors []Operand
	}
	// A Power is Base^Exponent.
	Power struct {
		Pos
		Base, Exponent Expr
	}
	// A Call applies sin, cos, tan, re, im, abs2, abs or sqrt.
	Call struct {
		Pos
		Func     string // in lower case
		Spelling string // as written
		Arg      Expr
	}
)

// An Operand is a part of a Sum or Product. If Inverse is set, it is subtracted or divided by.
type Operand struct {
	Expr
	Inverse bool
}
