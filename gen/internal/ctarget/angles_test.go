package ctarget

import (
	"strings"
	"testing"

	"github.com/rootgen/rootgen/analyze"
)

func TestEveryFunctionOfTheParametersGetsAngles(t *testing.T) {
	m, err := analyze.Parse("m.rrc", []byte("vars x\nparams out, from\nx^2 = out*sin(from)"))
	if err != nil {
		t.Fatal(err)
	}
	const follow = "int m_follow(m_solution out[2], const m_solution *from,\n    double a, double b, double c)"
	files := map[string][]byte{"m.h": []byte("\n" + follow + ";\nint m_version(void);\n"), "m.c": []byte("\n" + follow + "\n{\n}\n")}
	if err := WrapAngles(files, "m", m, true); err != nil {
		t.Fatal(err)
	}
	all := string(files["m.h"]) + string(files["m.c"])
	for _, want := range []string{
		"\nint m_follow(m_solution out[2], const m_solution *from, double out_, double from_);\nint m_version(void);",
		"\nstatic int m_inner_follow(",
		"m_half_angle_double(from_, values[0]);\n    return m_inner_follow(out, from, out_, values[0][0], values[0][1]);",
	} {
		if !strings.Contains(all, want) {
			t.Errorf("the files lack %q:\n%s", want, all)
		}
	}
}
