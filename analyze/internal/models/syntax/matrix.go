package syntax

// MaxMatrixSize is the most rows or columns that a matrix may have.
const MaxMatrixSize = 64

// holdsComma reports whether the bracket at open has a comma or a semicolon at its own top level.
func (s statement) holdsComma(open int) bool {
	for i := open + 1; i < open+s[open].span; i += 1 + s[i].span {
		if s[i].is(",", ";") {
			return true
		}
	}
	return false
}

// showsMatrices reports whether the rest of the statement calls a function that gives a matrix, or
// has a square bracket that can only be a matrix or an index of one.
func (p *parser) showsMatrices() bool {
	lastRelation := -1 // of the tokens so far
	var open []int
	for i := p.next; i < len(p.tokens)-1; i++ {
		switch t := p.tokens[i]; {
		case t.isComparison() || p.isRelationCall(i):
			lastRelation = i
		case t.kind == nameToken:
			if function, _ := p.builtinAt(i); function.givesMatrix && p.tokens[i+1].opens() {
				return true
			}
		case t.opens():
			open = append(open, i)
		case t.closes() && len(open) > 0:
			start := open[len(open)-1]
			open = open[:len(open)-1]
			if p.tokens[start].is("[") && lastRelation < start && !p.isFunction(start-1) && p.tokens.holdsComma(start) {
				return true
			}
		}
	}
	return false
}

func (p *parser) isFunction(i int) bool {
	if i < 0 || p.tokens[i].kind != nameToken {
		return false
	}
	_, isBuiltin := p.builtinAt(i)
	decl := p.names[p.tokens[i].text]
	return isBuiltin || decl != nil && decl.Args != nil
}

// signStartsEntry reports whether the + or - that comes next is the sign of a new entry, as in [a -b].
func (p *parser) signStartsEntry() bool {
	t := p.peek()
	return p.inRow && (t.onNewLine || t.spaced && !p.tokens[p.next+1].spaced)
}

// matrix reads a square bracket as MATLAB does.
func (p *parser) matrix() Expr {
	defer p.enter(true)()
	open := p.take()
	m := &Matrix{Pos: open.Pos}
	for more := true; more; more = p.peek().kind != endToken && !p.peek().closes() && !p.peek().isComparison() {
		m.Rows = append(m.Rows, p.row())
		p.accept(";")
	}
	if p.close(open); len(m.Rows) == 1 && len(m.Rows[0]) == 1 {
		return &Group{open.Pos, m.Rows[0][0]}
	}
	return m
}

func (p *parser) row() []Expr {
	var row []Expr
	var commas bool
	var space *token // before the first entry that a space alone sets apart
	for {
		row = append(row, p.sum())
		comma := p.accept(",")
		t := p.peek()
		if t.onNewLine || !t.startsOperand() && !t.is("+", "-") {
			break
		}
		if commas = commas || comma; !comma && space == nil {
			space = &t
		}
	}
	if commas && space != nil {
		p.source.Doubtf(space.Pos, "a new entry starts here, after a space, though commas separate the others; add a comma, or * for a product")
	}
	return row
}

// matrixOfLists reads SymPy's Matrix([[a, b], [c, d]]), or the column Matrix([a, b]).
func (p *parser) matrixOfLists() Expr {
	defer p.enter(false)()
	m := &Matrix{Pos: p.take().Pos}
	list := func(item func()) {
		open := p.peek()
		if !p.accept("[") {
			p.fail(open.Pos, "Matrix takes a list of rows; write Matrix([[a, b], [c, d]]), or [a, b; c, d]")
		}
		for more := true; more; more = p.accept(",") && !p.peek().closes() {
			item()
		}
		p.close(open)
	}
	open := p.take()
	list(func() {
		var row []Expr
		if entry := func() { row = append(row, p.sum()) }; p.peek().is("[") {
			list(entry)
		} else {
			entry()
		}
		m.Rows = append(m.Rows, row)
	})
	p.close(open)
	return m
}

func isMatrix(e Expr) bool {
	_, ok := e.(*Matrix)
	return ok
}

func (p *parser) startsIndex() bool {
	return p.file.HasMatrices && p.peek().is("[") && !p.peek().spaced
}

// suffixed reads the indices and transposes after e. Like a number, 2[a; b] takes no index.
func (p *parser) suffixed(e Expr) Expr {
	for {
		_, isNumber := e.(*Number)
		_, isPower := e.(*Power)
		switch t := p.peek(); {
		case p.accept("'", ".'"):
			defer p.nest()()
			if !p.file.HasMatrices && p.tokens[p.next-2].is("]") {
				p.fail(t.Pos, "in a model without matrices, square brackets only group; put commas between the entries")
			}
			p.file.HasImaginary = p.file.HasImaginary || p.hasComplex && t.is("'")
			e = &Transpose{e.Start(), e, t.Pos, t.is("'")}
		case p.startsIndex() && !isNumber && !isPower:
			defer p.nest()()
			e = p.index(e)
		default:
			return e
		}
	}
}

func (p *parser) index(base Expr) *Index {
	defer p.enter(false)()
	open := p.take()
	entry := &Index{Pos: base.Start(), Base: base}
	for more := true; more; more = p.accept(",") {
		entry.Indices = append(entry.Indices, p.sum())
	}
	if p.peek().is(";") || len(entry.Indices) > 2 {
		p.fail(open.Pos, "an entry reads A[i, j] or v[i]; put * before the bracket for a product")
	}
	p.close(open)
	return entry
}

// refuseSpacedLists is for the bracket at open, of a function of matrices in a model that has none.
// There [a b] is a product, which can hardly be meant.
func (p *parser) refuseSpacedLists(open int) {
	for i := open + 1; i < open+p.tokens[open].span; i += 1 + p.tokens[i].span {
		if t := p.tokens[i]; t.is("[") && (p.tokens[i-1].opens() || p.tokens[i-1].is(",")) {
			p.fail(t.Pos, "in a model without matrices, square brackets only group; put commas between the entries, and ; between the rows")
		}
	}
}

// commaAdvice adds to a message about a missing operator, if a matrix may have been meant.
func (p *parser) commaAdvice() string {
	for i, t := range p.tokens[:p.next] {
		if t.is("[") && i+t.span > p.next && !p.file.HasMatrices {
			return ", or a comma between the entries of a matrix"
		}
	}
	return ""
}
