package derive

import (
	"context"

	"github.com/rootgen/rootgen/analyze/internal/model"
	"github.com/rootgen/rootgen/analyze/program"
)

// Alternatives returns lists of parts, each of which counts all of a model's solutions. Together they have
// every candidate that a judge could choose.
func Alternatives(m *model.Model) ([][]program.Part, error) {
	var choices [][]candidate
	first, err := partsBy(context.Background(), m, func(found []candidate) program.Part {
		choices = append(choices, found)
		return found[0].Part
	})
	if err != nil {
		return nil, err
	}
	all := [][]program.Part{first}
	for i, found := range choices {
		for _, c := range found[1:] {
			other := append([]program.Part(nil), first...)
			other[i] = c.Part
			all = append(all, other)
		}
	}
	return all, nil
}
