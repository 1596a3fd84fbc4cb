package line

import (
	"go/ast"
	exact "go/constant"
	"go/parser"
	"go/token"
	"strconv"

	"github.com/rootgen/rootgen/gen/internal/asm"
)

// runtimeConstants are those of package runtime that the printer's expressions use.
var runtimeConstants = map[string]float64{"unitRoundoff": 0x1p-53, "boundSlack": 1 + 0x1p-20, "pairFloor": 0x1p-500}

// formulas turns the printer's expressions into vector code. Constants are combined exactly, as Go's compiler does.
type formulas struct {
	*asm.Builder
	point []asm.Value
	named map[string]asm.Value
}

func (f *formulas) parse(text string) asm.Value {
	e, err := parser.ParseExpr(text)
	if err != nil {
		panic(err)
	}
	return f.lower(e)
}

func (f *formulas) lower(e ast.Expr) asm.Value {
	if c := constantOf(e); c != nil {
		x, _ := exact.Float64Val(c)
		return f.Float(x)
	}
	switch e := e.(type) {
	case *ast.Ident:
		return f.named[e.Name]
	case *ast.ParenExpr:
		return f.lower(e.X)
	case *ast.UnaryExpr:
		return f.Neg(f.lower(e.X))
	case *ast.IndexExpr:
		param, _ := strconv.Atoi(e.Index.(*ast.BasicLit).Value)
		return f.point[param]
	case *ast.CallExpr:
		return map[string]func(asm.Value) asm.Value{"Abs": f.Abs, "Sqrt": f.Sqrt}[e.Fun.(*ast.SelectorExpr).Sel.Name](f.lower(e.Args[0]))
	}
	binary := e.(*ast.BinaryExpr)
	operations := map[token.Token]func(x, y asm.Value) asm.Value{token.ADD: f.Add, token.SUB: f.Sub, token.MUL: f.Mul, token.QUO: f.Div}
	return operations[binary.Op](f.lower(binary.X), f.lower(binary.Y))
}

// constantOf returns nil unless the expression is a constant.
func constantOf(e ast.Expr) exact.Value {
	switch e := e.(type) {
	case *ast.BasicLit:
		return exact.MakeFromLiteral(e.Value, e.Kind, 0)
	case *ast.Ident:
		if x, ok := runtimeConstants[e.Name]; ok {
			return exact.MakeFloat64(x)
		}
	case *ast.ParenExpr:
		return constantOf(e.X)
	case *ast.UnaryExpr:
		if x := constantOf(e.X); x != nil {
			return exact.UnaryOp(e.Op, x, 0)
		}
	case *ast.BinaryExpr:
		if y := constantOf(e.Y); y != nil {
			if x := constantOf(e.X); x != nil {
				return exact.BinaryOp(x, e.Op, y)
			}
		}
	}
	return nil
}
