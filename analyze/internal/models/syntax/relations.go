package syntax

import "strings"

// relationCalls are SymPy's functions that make a relation, in lower case.
var relationCalls = map[string]string{"eq": "=", "ne": "!=", "lt": "<", "le": "<=", "gt": ">", "ge": ">="}

// relations reads chains joined by && or commas. A name alone in such a list shares the inequality
// of its neighbour, as in `a, b > 0` and `0 < a, b`.
func (p *parser) relations() []Chain {
	var chains []Chain
	var waiting []Expr // names since the last chain
	var before *Chain  // the last chain, if it could go on over a comma
	for {
		start := p.peek()
		if grouped, ok := p.groupedRelations(); ok {
			if len(waiting) > 0 {
				p.lacksComparison(start, waiting[0])
			}
			chains, before = append(chains, grouped...), nil
		} else if chain := p.chain(); len(chain.Ops) > 0 {
			if before != nil && isName(chain.Sides[0]) && before.Ops[0].Text[0] == chain.Ops[0].Text[0] {
				p.fail(start.Pos, "this could be two relations, or one range for several names; join relations by &&, and give each name its own range")
			}
			if len(waiting) > 0 && !chain.sharesSide(0) {
				p.lacksComparison(start, waiting[0])
			}
			for _, name := range waiting {
				chains = append(chains, Chain{[]Expr{name, chain.Sides[1]}, chain.Ops})
			}
			if chains, waiting, before = append(chains, chain), nil, nil; chain.sharesSide(1) && chain.Ops[0].Text != "!=" {
				before = &chain
			}
		} else if isName(chain.Sides[0]) && start.kind == nameToken && !p.peek().is("&&") {
			waiting = append(waiting, chain.Sides[0])
		} else {
			p.lacksComparison(start, chain.Sides[0])
		}
		if p.peek().is("&&") {
			before = nil
		}
		if !p.separator() {
			break
		}
	}
	for _, name := range waiting {
		if before == nil {
			p.lacksComparison(token{}, name)
			break
		}
		chains = append(chains, Chain{[]Expr{before.Sides[0], name}, before.Ops})
	}
	return chains
}

// separator takes what stands between two relations, and reports whether another follows.
func (p *parser) separator() bool {
	return p.accept("&&") || p.accept(",", ";") && p.peek().kind != endToken && !p.peek().closes()
}

func isName(e Expr) bool {
	_, ok := e.(*Name)
	return ok
}

// sharesSide reports whether the chain is one inequality with a name on the given side.
func (c Chain) sharesSide(side int) bool {
	return len(c.Ops) == 1 && c.Ops[0].Text != "=" && isName(c.Sides[side])
}

func (p *parser) lacksComparison(first token, e Expr) {
	switch next := p.peek(); {
	case next.kind != endToken && !next.is(",", ";", "&&") && !(next.closes() && p.depth > 0):
		p.unexpected("an operator")
	case first.is("+", "-"):
		p.fail(first.Pos, "this has no = or inequality; to go on with the line above, end that line with the operator or with ...")
	case isMatrix(e):
		p.fail(e.Start(), "this list has no = or inequality; add = 0 after it if each entry is zero")
	case next.is(",") && p.depth == 0 && !p.tokens.compares():
		p.fail(e.Start(), "this list has no = or inequality; write [a, b] = 0 if each entry is zero")
	default:
		p.fail(e.Start(), "this has no = or inequality; add = 0 if it is an equation")
	}
}

func (p *parser) chain() Chain {
	start := p.next
	chain := Chain{Sides: []Expr{p.sum()}}
	for p.peek().isComparison() {
		op := p.take()
		chain.Ops, chain.Sides = append(chain.Ops, Op{op.Pos, op.text}), append(chain.Sides, p.sum())
	}
	if p.depth > 0 && len(chain.Ops) > 1 {
		p.doubtJoinedLines(start)
	}
	p.refuseDecimalComma()
	return chain
}

// doubtJoinedLines warns if the chain from start on looks like a list with a relation on each line.
func (p *parser) doubtJoinedLines(start int) {
	for i := start + 1; i < p.next; i++ {
		if t := p.tokens[i]; t.onNewLine && !t.isComparison() && !t.closes() && !p.tokens[i-1].isOperator() {
			p.source.Doubtf(t.Pos, "this line goes on with the relation above it; end that line with a comma if they are two relations")
			return
		}
	}
}

// refuseDecimalComma is called wherever a comma that separates no arguments may come next.
func (p *parser) refuseDecimalComma() {
	if !p.peek().is(",") || p.next == 0 {
		return
	}
	whole, comma, fraction := p.tokens[p.next-1], p.peek(), p.tokens[p.next+1]
	if whole.kind == numberToken && fraction.kind == numberToken && !comma.spaced && !fraction.spaced {
		p.fail(comma.Pos, "a comma inside a number could mean several things; write a decimal as 0.5, a thousand as 1000, and a space after a comma that separates")
	}
}

// groupedRelations reads Eq(a, b), or relations in brackets, if one of them comes next.
func (p *parser) groupedRelations() ([]Chain, bool) {
	switch t := p.peek(); {
	case p.isRelationCall(p.next):
		args := p.arguments(p.take(), arity{2, 2})
		return []Chain{{args, []Op{{t.Pos, relationCalls[strings.ToLower(t.text)]}}}}, true
	case t.opens() && p.holdsRelation():
		defer p.nest()()
		p.take()
		chains := p.relations()
		p.close(t)
		return chains, true
	}
	return nil, false
}

func (p *parser) isRelationCall(i int) bool {
	t := p.tokens[i]
	return t.kind == nameToken && p.tokens[i+1].opens() && relationCalls[strings.ToLower(t.text)] != "" && p.names[t.text] == nil
}

// holdsRelation reports whether the bracket that comes next is a whole item of a list of relations.
func (p *parser) holdsRelation() bool {
	end := p.next + p.peek().span
	if after := p.tokens[end+1]; after.kind != endToken && !after.is(",", ";", "&&") && !after.closes() {
		return false
	}
	for i := p.next + 1; i < end; i++ {
		if p.tokens[i].isComparison() || p.isRelationCall(i) {
			return true
		}
	}
	return false
}
