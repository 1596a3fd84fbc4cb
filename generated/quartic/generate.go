package quartic

//go:generate go run ../../cmd/rootgen gen quartic.rrc -o .
