// Package firmware holds no Go code. It is an example of the C target: the folder arm2r is generated,
// and the Makefile builds it with the program in app, for this machine or for a Cortex-M4F.
package firmware

//go:generate go run ../../cmd/rootgen gen arm2r.rrc -o arm2r --lang c --optimize size
