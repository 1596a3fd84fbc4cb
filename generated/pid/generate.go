package pid

//go:generate go run ../../cmd/rootgen gen pid.rrc -o .
