// Package syntax reads the model language: from bytes in any usual encoding to a tree whose names
// are all declared, and back to text.
package syntax

import (
	"math/big"
	"slices"
)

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
	Argument
)

// Keyword returns the word that declares names of this kind.
func (k Kind) Keyword() string { return [...]string{"vars", "angles", "complex", "params", "let"}[k] }

// Noun returns the kind for use in a sentence.
func (k Kind) Noun() string {
	return [...]string{"an unknown", "an angle", "a complex unknown", "a parameter", "a named expression", "an argument"}[k]
}

// A File is a model's statements. Those with errors are left out.
type File struct {
	Decls        []*Decl // in the order of the text
	Assumptions  []Chain
	Typicals     []Typical
	Relations    []Chain
	RootCalls    int // how often sqrt and abs are written
	HasMatrices  bool
	HasPi        bool // pi or deg is written
	HasImaginary bool // an imaginary number or conj is written, or a transpose that conjugates
}

// A Decl declares one name.
type Decl struct {
	Pos
	Name string
	Kind Kind
	Body Expr    // of a Let; nil if it has an error
	Args []*Decl // of a Let that is a function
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

// An Expr is a pointer to one of the types below.
type Expr interface{ Start() Pos }

type (
	// A Number is an unsigned literal.
	Number struct {
		Pos
		Text      string
		Value     *big.Rat
		Imaginary bool
	}
	// A Constant is pi, or the unit deg.
	Constant struct {
		Pos
		Spelling string
		Degree   bool
	}
	// A Name is a use of a declared name.
	Name struct {
		Pos
		Decl    *Decl
		Touches Expr // the lone number or name in a round bracket that follows with no space, and multiplies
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
		Elementwise    bool
	}
	// A Call applies a built-in function to as many arguments as it takes.
	Call struct {
		Pos
		Func     string // in lower case
		Spelling string // as written
		Args     []Expr
	}
	// An Application calls a function of the model's own, with as many arguments as it takes.
	Application struct {
		Pos
		Decl *Decl
		Args []Expr
	}
	// A Matrix has rows of blocks.
	Matrix struct {
		Pos
		Rows [][]Expr
	}
	// An Index is an entry of Base. If Base is no matrix, v[1] stands for Otherwise, the name v1.
	Index struct {
		Pos
		Base      Expr
		Indices   []Expr
		Otherwise *Name
	}
	// A Transpose is Inner', which conjugates, or Inner.'.
	Transpose struct {
		Pos
		Inner      Expr
		Mark       Pos
		Conjugates bool
	}
)

// An Operand is a part of a Sum or Product. If Inverse is set, it is subtracted or divided by.
type Operand struct {
	Expr
	Inverse     bool
	Elementwise bool
}

// Parts returns the expressions that e is made of.
func Parts(e Expr) []Expr {
	var operands []Operand
	switch e := e.(type) {
	case *Group:
		return []Expr{e.Inner}
	case *Transpose:
		return []Expr{e.Inner}
	case *Power:
		return []Expr{e.Base, e.Exponent}
	case *Call:
		return e.Args
	case *Application:
		return e.Args
	case *Matrix:
		return slices.Concat(e.Rows...)
	case *Index:
		return append([]Expr{e.Base}, e.Indices...)
	case *Sum:
		operands = e.Terms
	case *Product:
		operands = e.Factors
	}
	parts := make([]Expr, len(operands))
	for i, operand := range operands {
		parts[i] = operand.Expr
	}
	return parts
}
