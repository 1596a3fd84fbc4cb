package runtime

// SolveFloat lets the tests that need the model language reach solveFloat.
var SolveFloat = (*Counter).solveFloat
