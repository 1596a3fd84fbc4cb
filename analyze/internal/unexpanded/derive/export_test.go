package derive

import (
	"context"
	"reflect"
	"slices"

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
	for _, found := range choices {
		i := slices.IndexFunc(first, func(part program.Part) bool { return reflect.DeepEqual(part.Solve, found[0].Solve) })
		if i < 0 {
			continue // cases replaced it, or it was a case that did not pay
		}
		for _, c := range found[1:] {
			other := append([]program.Part(nil), first...)
			other[i] = c.Part
			all = append(all, other)
		}
	}
	return all, nil
}
