// Package runtime is the code that generated packages need: the generator copies what each one
// uses into it, so they never import this package. It needs only the standard library of Go 1.21.
//
// A [Counter] is the exact tier. Off an analysis's guard it takes signatures of integer matrices,
// and determines signs if one is singular. On the guard, or with no analysis, it first computes a
// Gröbner basis at the point. Pole counts take a shorter way, in one variable.
package runtime
