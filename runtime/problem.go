package runtime

import (
	"math/big"
	"strconv"
	"strings"
)

// A problem is a model and perhaps its analysis. Every polynomial in the parameters is listed once,
// in coefficients, and named elsewhere by its index there.
type problem struct {
	params, unknowns int
	monomials        []monomial
	degree           int // the largest of monomials
	coefficients     [][]paramTerm

	assumptions, conditions []condition
	model                   familySystem
	rootConditions          familySystem // the relations in parameters alone that have a square root
	poles                   []family     // none, or the polynomials that countPoles takes

	analysed        bool
	guard           []condition
	offset, divisor int
	forms           []weightedForm
	trace           [][]int // empty if the analysis has no algebra
	tests           []familyTest
}

// A signSet holds the signs that a relation allows: bit 0 for negative, 1 for zero and 2 for positive.
type signSet int

func (s signSet) has(sign int) bool { return s>>(sign+1)&1 != 0 }

type (
	paramTerm struct {
		monomial int
		coef     *big.Int
	}
	condition struct {
		coefficient int
		signs       signSet
	}
	// A family is a polynomial in the unknowns whose coefficients depend on the parameters.
	family     []familyTerm
	familyTerm struct {
		exp         monomial
		coefficient int
	}
	familyConstraint struct {
		poly  family
		signs signSet
	}
	familySystem struct {
		equations   []family
		constraints []familyConstraint
	}
	weightedForm struct {
		weight  int
		entries [][]int
	}
	familyTest struct {
		times [][]int
		signs signSet
	}
)

// decodeProblem reads integers in base 36, each followed by a space: the members of a problem in
// order, with a length before each list.
func decodeProblem(data string) *problem {
	word := func() (w string) {
		w, data, _ = strings.Cut(data, " ")
		return w
	}
	number := func() int {
		n, err := strconv.ParseInt(word(), 36, 0)
		if err != nil {
			panic("damaged model data: " + err.Error())
		}
		return int(n)
	}
	p := &problem{params: number(), unknowns: number()}
	numbers := func() []int { return decodeList(number, number) }
	matrix := func() [][]int { return decodeList(number, numbers) }
	relation := func() condition { return condition{number(), signSet(number())} }
	poly := func() family {
		return decodeList(number, func() familyTerm { return familyTerm{numbers(), number()} })
	}
	constraint := func() familyConstraint { return familyConstraint{poly(), signSet(number())} }
	system := func() familySystem { return familySystem{decodeList(number, poly), decodeList(number, constraint)} }

	p.monomials = decodeList(number, func() monomial { return numbers() })
	for _, m := range p.monomials {
		p.degree = max(p.degree, m.degree())
	}
	p.coefficients = decodeList(number, func() []paramTerm {
		return decodeList(number, func() paramTerm {
			t := paramTerm{monomial: number()}
			t.coef, _ = new(big.Int).SetString(word(), 36)
			return t
		})
	})
	p.assumptions, p.conditions = decodeList(number, relation), decodeList(number, relation)
	p.model, p.rootConditions = system(), system()
	p.poles = decodeList(number, poly)
	if p.analysed = number() != 0; p.analysed {
		p.guard = decodeList(number, relation)
		p.offset, p.divisor = number(), number()
		p.forms = decodeList(number, func() weightedForm { return weightedForm{number(), matrix()} })
		p.trace = matrix()
		p.tests = decodeList(number, func() familyTest { return familyTest{matrix(), signSet(number())} })
	}
	return p
}

func decodeList[T any](length func() int, item func() T) []T {
	list := make([]T, length())
	for i := range list {
		list[i] = item()
	}
	return list
}
