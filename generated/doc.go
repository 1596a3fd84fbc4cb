// Package generated holds example evaluators, each in a folder beside its model, and benchmarks of them.
// Run go generate ./generated/... after a change to rootgen: the tests fail while one is stale.
package generated
