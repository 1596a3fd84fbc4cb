package arm2r

//go:generate go run ../../cmd/rootgen gen arm2r.rrc -o .
