package runtime

// SolveFloat lets the tests that need the model language reach solveFloat.
var SolveFloat = (*Counter).solveFloat

// The interpreter's tests need package program, and so are outside this one.
var PlantedRoots, PlantedComplexRoots = plantedRoots, plantedComplexRoots
