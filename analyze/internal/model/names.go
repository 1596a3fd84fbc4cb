package model

// VariableNames returns a name for each variable of Equations and Constraints, such as x or cos(q).
func (m *Model) VariableNames() []string {
	var names []string
	for _, u := range m.Unknowns {
		if u.Role == Real {
			names = append(names, u.Name)
		} else {
			names = append(names, string(u.Role)+"("+u.Name+")")
		}
	}
	return append(names, m.ParamNames()...)
}
