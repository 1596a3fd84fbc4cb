package p3p

//go:generate go run ../../cmd/rootgen gen p3p.rrc -o .
