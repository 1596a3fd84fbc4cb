package syntax

import (
	"slices"
	"strings"
)

// Limits on the text. They keep the time and memory of a refusal small.
const (
	MaxFileBytes = 4 << 20
	MaxNesting   = 1000 // brackets and signs inside one another
	maxTokens    = 1_000_000
	maxArguments = 200
	maxDigits    = 10000 // of a number, and the largest size of its decimal exponent
)

// A parser reads one statement at a time. The first error of syntax ends the statement: from then
// on the parser sees only its end.
type parser struct {
	source     *Source
	file       *File
	names      map[string]*Decl
	reported   map[string]bool // undeclared names
	hasComplex bool
	digits     int // that exponents have added to the numbers so far

	tokens   statement
	next     int
	depth    int
	inRow    bool  // the innermost bracket is a matrix, in which spaces and line ends separate
	stopped  bool  // by an error of syntax
	faulty   bool  // the statement has any error
	defining *Decl // the let whose body this is
	constant bool  // the statement is a typical, whose bounds hold no unknown or parameter
}

// Parse reads the statements of source, and records their errors in it.
func Parse(source *Source) *File {
	p := newParser(source)
	// A name may be used above its declaration, and how an expression reads depends on the names.
	type pending struct {
		statement
		let  *Decl
		body int
	}
	var rest []pending
	for _, s := range split(lex(source)) {
		p.begin(s, 0)
		if let, body := p.letHead(); let != nil {
			rest = append(rest, pending{s, let, body})
		} else if !p.declaration() {
			rest = append(rest, pending{statement: s})
		}
	}
	for _, s := range rest {
		p.begin(s.statement, s.body)
		p.file.HasMatrices = p.file.HasMatrices || p.showsMatrices()
	}
	for _, s := range rest {
		if source.Full() {
			break
		}
		if p.begin(s.statement, s.body); s.let != nil {
			p.letBody(s.let)
		} else {
			p.statement()
		}
	}
	return p.file
}

// ParseConstant reads a source that is one expression with no name in it. The file has nothing but what that needs.
func ParseConstant(source *Source) (Expr, *File) {
	p, statements := newParser(source), split(lex(source))
	if len(statements) != 1 {
		source.Errorf(Pos{1, 1}, "this is not one expression")
		return zero(Pos{1, 1}), p.file
	}
	p.begin(statements[0], 0)
	e := p.sum()
	p.end()
	return e, p.file
}

func newParser(source *Source) *parser {
	return &parser{source: source, file: &File{}, names: map[string]*Decl{}, reported: map[string]bool{}}
}

func (p *parser) begin(s statement, next int) {
	p.tokens, p.next = s, next
	p.stopped, p.faulty, p.constant, p.defining = false, false, false, nil
}

func (p *parser) peek() token { return p.tokens[p.next] }

func (p *parser) take() token {
	t := p.peek()
	p.next = min(p.next+1, len(p.tokens)-1)
	return t
}

func (p *parser) accept(symbols ...string) bool {
	if !p.peek().is(symbols...) {
		return false
	}
	p.next++
	return true
}

func (p *parser) takeName() string {
	name, next := p.tokens.nameAt(p.next)
	p.next = next
	return name
}

func (p *parser) fail(at Pos, format string, args ...any) {
	if !p.stopped {
		p.source.Errorf(at, format, args...)
	}
	p.stopped, p.faulty, p.next = true, true, len(p.tokens)-1
}

// end checks that nothing is left of the statement, and reports whether it is free of errors.
func (p *parser) end() bool {
	if p.peek().kind != endToken {
		p.unexpected("an operator or the end of the line")
	}
	return !p.faulty
}

func (p *parser) declare(at Pos, name string, kind Kind) *Decl {
	decl := &Decl{Pos: at, Name: name, Kind: kind}
	if earlier := p.names[name]; earlier != nil {
		p.source.Errorf(at, "%s is already %s, from line %d; give one of them another name", brief(name), earlier.Kind.Noun(), earlier.Line)
		return decl
	}
	p.hasComplex = p.hasComplex || kind == Complex
	p.names[name], p.file.Decls = decl, append(p.file.Decls, decl)
	return decl
}

// declaration reads the statement if it is one. Keywords may be names too, but a relation that
// starts with such a name holds a comparison.
func (p *parser) declaration() bool {
	kind, ok := declarationKind(p.tokens.keyword())
	if meant, near := nearKeywords[p.tokens.keyword()]; near && p.tokens[1].kind == nameToken && !p.tokens.compares() {
		p.source.Errorf(p.peek().Pos, "%s is no keyword; write %s", p.peek().text, meant.Keyword())
		kind, ok = meant, true
	}
	if !ok || p.tokens.compares() {
		return false
	}
	p.take()
	p.nameList(func(at Pos, name string) { p.declare(at, name, kind) })
	return true
}

func (p *parser) nameList(each func(at Pos, name string)) {
	for p.peek().kind != endToken {
		if p.peek().kind != nameToken {
			p.unexpected("a name")
			return
		}
		each(p.peek().Pos, p.takeName())
		p.accept(",")
	}
}

// letHead declares the name of `let name =` or `name :=`, which may have arguments, and returns where the body starts.
func (p *parser) letHead() (*Decl, int) {
	s, first := p.tokens, 0
	if s.keyword() == "let" && s[1].kind == nameToken {
		first = 1
	}
	if s[first].kind != nameToken {
		return nil, 0
	}
	name, next := s.nameAt(first)
	open := next
	if s[open].is("(", "[") && s[open].span > 0 {
		next += s[open].span + 1
	}
	if !s[next].is(":=") && !(first == 1 && s[next].is("=")) {
		return nil, 0
	}
	let := p.declare(s[first].Pos, name, Let)
	if next > open {
		p.next = open
		p.declareArguments(let)
	}
	return let, next + 1
}

func (p *parser) declareArguments(function *Decl) {
	open := p.take()
	for more := true; more; more = p.accept(",") {
		at := p.peek().Pos
		if p.peek().kind != nameToken {
			p.unexpected("the name of an argument")
			function.Args = append(function.Args, &Decl{Pos: at, Kind: Argument})
			return
		}
		name := p.takeName()
		if open.is("[") && len(name) > 1 { // Mathematica's f[x_]
			name = strings.TrimSuffix(name, "_")
		}
		if len(function.Args) == maxArguments {
			p.fail(at, "a function is past the limit of %d arguments; pass a matrix", maxArguments)
		} else if slices.ContainsFunc(function.Args, func(d *Decl) bool { return d.Name == name }) {
			p.fail(at, "%s has two arguments called %s; give one of them another name", brief(function.Name), brief(name))
		}
		function.Args = append(function.Args, &Decl{Pos: at, Name: name, Kind: Argument})
	}
	p.close(open)
}

func (p *parser) letBody(let *Decl) {
	p.defining = let
	for _, arg := range let.Args {
		hidden := p.names[arg.Name]
		defer func() { p.names[arg.Name] = hidden }()
		p.names[arg.Name] = arg
	}
	body := p.sum()
	if p.peek().isComparison() {
		p.fail(p.peek().Pos, "%s can only name an expression; write the relation on a line of its own", brief(let.Name))
	}
	if p.end() {
		let.Body = body
	}
}

func (p *parser) statement() {
	first, second, keyword := p.tokens[0], p.tokens[1], p.tokens.keyword()
	_, declares := declarationKind(keyword)
	if spelled, _ := p.tokens.nameAt(0); p.names[spelled] != nil && second.kind != nameToken && second.kind != numberToken {
		if (keyword == "assume" || keyword == "typical") && second.is("+", "-", "(") {
			p.fail(first.Pos, "%s is a name as well as a keyword; write (%[1]s) for the name, or the keyword in another case", first.text)
		}
		keyword, declares = "", false
	}
	switch {
	case keyword == "assume":
		p.take()
		if chains := p.relations(); p.end() {
			p.file.Assumptions = append(p.file.Assumptions, chains...)
		}
	case keyword == "typical":
		p.typical()
	case keyword == "let" && p.names[first.text] == nil:
		p.fail(first.Pos, "a let reads: let name = expression, or let f(u, v) = expression")
	case declares && p.names[first.text] == nil:
		p.fail(first.Pos, "%s takes names only; write values and relations on lines of their own, with no comma before them", keyword)
	default:
		p.refuseNamedRelation()
		if chains := p.relations(); p.end() {
			p.file.Relations = append(p.file.Relations, chains...)
		}
	}
}

func (p *parser) typical() {
	start := p.take().Pos
	p.constant = true
	for more := true; more; more = p.separator() {
		lo := p.sum()
		p.refuseDecimalComma()
		op := p.take()
		var names []*Name
		for p.peek().kind == nameToken {
			if name, ok := p.name().(*Name); ok {
				names = append(names, name)
			}
			p.accept(",")
		}
		second := p.take()
		rising, falling := op.is("<", "<=") && second.is("<", "<="), op.is(">", ">=") && second.is(">", ">=")
		if !rising && !falling || len(names) == 0 && !p.faulty {
			p.fail(start, "a typical range reads: typical lo <= name <= hi")
		}
		hi := p.sum()
		if p.refuseDecimalComma(); falling {
			lo, hi = hi, lo
		}
		if !p.faulty {
			for _, name := range names {
				p.file.Typicals = append(p.file.Typicals, Typical{lo, hi, name})
			}
		}
	}
	p.end()
}

// ParseMsolve reads an input file of msolve: a line of variables, a line with the characteristic,
// then polynomials separated by commas. params names the parameters among the variables.
func ParseMsolve(source *Source, params []string) *File {
	p := newParser(source)
	tokens := lex(source)
	var lines [3]statement // the last has all the polynomials
	part := 0
	for i, t := range tokens {
		if t.kind != newlineToken {
			lines[part] = append(lines[part], t)
		} else if part < 2 && len(lines[part]) > 0 && !tokens[i-1].is(",") {
			part++
		}
	}
	if len(lines[2]) == 0 {
		source.Errorf(Pos{1, 1}, "an msolve file has a line of variables, a line with the characteristic 0, and then polynomials")
		return p.file
	}
	for i, line := range lines {
		lines[i] = append(line, token{Pos: line[len(line)-1].Pos})
		pairBrackets(lines[i])
	}

	p.begin(lines[0], 0)
	p.nameList(func(at Pos, name string) { p.declare(at, name, Var) })
	for _, name := range params {
		decl := p.names[plainName(strings.TrimSpace(name))]
		if decl == nil || decl.Kind == Param {
			source.Errorf(lines[0][0].Pos, "the parameter %q must be one of the variables on this line, and be named once", brief(name))
			continue
		}
		decl.Kind = Param
		p.file.Decls = append(slices.DeleteFunc(p.file.Decls, func(d *Decl) bool { return d == decl }), decl)
	}
	if line := lines[1]; len(line) != 2 || line[0].text != "0" {
		source.Errorf(line[0].Pos, "the characteristic must be 0: real solutions are counted over the rationals")
	}
	p.begin(lines[2], 0)
	for p.peek().kind != endToken {
		left := p.sum()
		if at := left.Start(); !p.faulty {
			p.file.Relations = append(p.file.Relations, Chain{[]Expr{left, zero(at)}, []Op{{at, "="}}})
		}
		if p.faulty = false; !p.accept(",", ";", ":") {
			p.end()
		}
	}
	return p.file
}
