package syntax

import "strings"

// Print returns a file that has no errors in the plain spelling. It parses to the same model.
func Print(file *File) string {
	p := printer{names: map[string]bool{}}
	for _, decl := range file.Decls {
		p.names[decl.Name] = true
		for _, arg := range decl.Args {
			p.names[arg.Name] = true
		}
	}
	var lines []string
	for i, decl := range file.Decls {
		switch {
		case decl.Kind == Let:
			lines = append(lines, "let "+decl.Signature()+" = "+p.expr(decl.Body))
		case i > 0 && file.Decls[i-1].Kind == decl.Kind:
			lines[len(lines)-1] += ", " + decl.Name
		default:
			lines = append(lines, decl.Kind.Keyword()+" "+decl.Name)
		}
	}
	for _, chain := range file.Assumptions {
		lines = append(lines, p.keyword("assume")+" "+p.chain(chain))
	}
	for _, t := range file.Typicals {
		lines = append(lines, p.keyword("typical")+" "+p.expr(t.Lo)+" <= "+t.Name.Decl.Name+" <= "+p.expr(t.Hi))
	}
	lines = append(lines, "")
	for _, chain := range file.Relations {
		line := p.chain(chain)
		if word, _, _ := strings.Cut(line, " "); strings.EqualFold(word, "assume") || strings.EqualFold(word, "typical") {
			line = "(" + line + ")"
		}
		lines = append(lines, line)
	}
	return strings.Join(lines, "\n") + "\n"
}

// Signature returns the name, with its arguments if it is a function's.
func (d *Decl) Signature() string {
	if d.Args == nil {
		return d.Name
	}
	names := make([]string, len(d.Args))
	for i, arg := range d.Args {
		names[i] = arg.Name
	}
	return d.Name + "(" + strings.Join(names, ", ") + ")"
}

// Format returns an expression in the plain spelling.
func Format(e Expr) string { return printer{}.expr(e) }

// A printer knows the declared names, which keywords and functions must not be spelled as.
type printer struct{ names map[string]bool }

func (p printer) keyword(word string) string {
	spelled := []byte(word)
	for i := 0; i < len(word) && p.names[string(spelled)]; i++ {
		spelled[i] -= 'a' - 'A'
	}
	return string(spelled)
}

func (p printer) chain(c Chain) string {
	parts := []string{p.expr(c.Sides[0])}
	for i, op := range c.Ops {
		parts = append(parts, op.Text, p.expr(c.Sides[i+1]))
	}
	return strings.Join(parts, " ")
}

func (p printer) expr(e Expr) string {
	var text strings.Builder
	p.write(&text, e)
	return text.String()
}

func (p printer) write(text *strings.Builder, e Expr) {
	after := func(prefix string, e Expr) {
		text.WriteString(prefix)
		p.write(text, e)
	}
	list := func(open string, items []Expr, end string) {
		for _, item := range items {
			after(open, item)
			open = ", "
		}
		text.WriteString(end)
	}
	switch e := e.(type) {
	case *Constant:
		text.WriteString(e.Spelling)
	case *Number:
		text.WriteString(e.Text)
	case *Name:
		text.WriteString(e.Decl.Name)
	case *Group:
		after("(", e.Inner)
		text.WriteString(")")
	case *Sum:
		after(e.Terms[0].choose("", "-"), e.Terms[0].Expr)
		for _, term := range e.Terms[1:] {
			after(term.choose(" + ", " - "), term.Expr)
		}
	case *Product:
		p.write(text, e.Factors[0].Expr)
		for _, factor := range e.Factors[1:] {
			after(dotIf(factor.Elementwise)+factor.choose("*", "/"), factor.Expr)
		}
	case *Power:
		p.write(text, e.Base)
		after(dotIf(e.Elementwise)+"^", e.Exponent)
	case *Call:
		name := e.Func
		if p.names[name] {
			name = e.Spelling
		}
		list(name+"(", e.Args, ")")
	case *Application:
		list(e.Decl.Name+"(", e.Args, ")")
	case *Matrix:
		open := "["
		for _, row := range e.Rows {
			list(open, row, "")
			open = "; "
		}
		text.WriteString("]")
	case *Index:
		p.write(text, e.Base)
		list("[", e.Indices, "]")
	case *Transpose:
		p.write(text, e.Inner)
		text.WriteString(dotIf(!e.Conjugates) + "'")
	}
}

func dotIf(dotted bool) string {
	if dotted {
		return "."
	}
	return ""
}

func (o Operand) choose(plain, inverse string) string {
	if o.Inverse {
		return inverse
	}
	return plain
}
