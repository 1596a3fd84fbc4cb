// Package analyze reads a model of polynomial relations with parameters, and finds out how the number
// of its real solutions depends on them.
//
// [Parse] reads a model. [Analyze] builds its Hermite matrices, which is all that package gen needs.
// [Classify] finds the counts that occur and their regions, and [Load] reads what it saved. An [Evaluator]
// counts at a point, [Solve] lists the solutions there, and [Decompose] describes the whole solution set.
package analyze
