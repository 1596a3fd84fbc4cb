package ur5

//go:generate go run ../../cmd/rootgen gen ur5.rrc -o . --solve
