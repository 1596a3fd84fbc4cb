package runtime

// SolveFloat lets the tests that need the model language reach solveFloat.
var SolveFloat = (*Counter).solveFloat

// The interpreter's tests need package program, and so are outside this one.
var PlantedRoots, PlantedComplexRoots = plantedRoots, plantedComplexRoots

// FollowPositiveRoot tracks x² - a = 0 with x > 0, from a program for the coefficients 1, -a and 2.
func FollowPositiveRoot(coefficients Interpreter, a, last float64) (x float64, proved bool) {
	p := pursuit{
		tracker: &tracker{
			coefficients: coefficients, unknowns: 1, equations: 1,
			monomials: [][2]int32{{0, 0}, {1, 0}},
			starts:    []int32{0, 2, 3, 4},
			terms:     [][2]int32{{0, 2}, {1, 0}, {2, 1}, {0, 1}},
			signs:     []signSet{0b100},
		},
		coefs: make([]pairBall, 3), powers: make([]estimate, 3), precise: make([]doubleWord, 3), matrix: make([]estimate, 1),
		work: make([]float64, 4), inverse: make([]float64, 1), vector: make([]float64, 1), chosen: make([]int, 1),
	}
	values := []float64{last}
	_, proved = p.follow([]float64{a}, values)
	return values[0], proved
}
