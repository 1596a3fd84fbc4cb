// Package analyze reads a model of polynomial relations with parameters, and finds out how the number
// of its real solutions depends on them.
//
// [Parse] reads a model. [Analyze] builds its Hermite matrices, which is all that package gen needs.
package analyze
