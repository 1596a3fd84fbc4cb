package urdf_test

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/unicode"

	"github.com/rootgen/rootgen/cmd/rootgen/internal/urdf"
)

func sample(t testing.TB, name string) string {
	data, err := os.ReadFile(filepath.Join("testdata", name+".urdf"))
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func imported(text string, options urdf.Options) (*urdf.Model, error) {
	robot, err := urdf.Read("r.urdf", strings.NewReader(text))
	if err != nil {
		return nil, err
	}
	return robot.Model(options)
}

func mustImport(t *testing.T, text string, options urdf.Options) *urdf.Model {
	t.Helper()
	m, err := imported(text, options)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// serial returns a robot whose joints j1, j2, ... are each given as "TYPE PARTS", a line each from line 2.
func serial(joints ...string) string {
	text := "<robot name='r'>\n"
	for i, joint := range joints {
		kind, parts, _ := strings.Cut(joint, " ")
		text += fmt.Sprintf("<joint name='j%d' type='%s'><parent link='l%d'/><child link='l%[1]d'/>%[4]s</joint>\n", i+1, kind, i, parts)
	}
	return text + "</robot>"
}

func TestModelLines(t *testing.T) {
	rolled := func(roll string) string {
		return serial("continuous <origin rpy='" + roll + " 0 0'/><axis xyz='0 0 1'/>")
	}
	exact := urdf.Options{Exact: true}
	for _, c := range []struct {
		text    string
		options urdf.Options
		want    []string // in the model or its warnings
	}{
		{text: serial("continuous"), want: []string{"frame(Rx(q1), [0; 0; 0]) =  # q1: j1", "almost none is reached"}},
		{text: rolled("1.57"), want: []string{"Rx(90 deg)*Rz(q1)", "1.57 as 90 deg, in j1"}},
		{text: rolled("-.26"), want: []string{"Rx(-15 deg)"}},
		{text: rolled("7.854E-1"), want: []string{"Rx(45 deg)"}},
		{text: rolled("1.570796325"), want: []string{"Rx(90 deg)"}},
		{text: rolled("3e-9"), want: []string{"frame(Rz(q1)", "3e-9 as 0"}},
		{text: rolled("1.6"), want: []string{"Rx(1.6)"}},
		{text: rolled("0.001"), want: []string{"Rx(0.001)"}},
		{text: rolled("1.57079"), want: []string{"Rx(1.57079)", "r.urdf:2:1: warning: the angle 1.57079 in j1 is not 90 deg"}},
		{text: rolled("1.57"), options: exact, want: []string{"Rx(1.57)"}},
		{text: serial("continuous <origin xyz='9e-10 1e-9 0'/>"), want: []string{"[0; 0.000000001; 0]", "9e-10 as 0"}},
		{text: serial("continuous <origin xyz='9e-10 0 0'/>"), options: exact, want: []string{"[0.0000000009; 0; 0]"}},
		{text: serial("continuous <origin rpy='3.14 3.14 0'/>"), want: []string{"frame(Rz(180 deg)*Rx(q1)"}},
		{text: serial("continuous <axis xyz='0 -2 1e-17'/>"), want: []string{"Ry(-q1)"}},
		{text: serial("continuous <axis xyz='.577 .577 .577'/>"), want: []string{"rotation(sqrt(3) + 1, -1, 1, 0)"}},
		{text: serial("continuous <axis xyz='0 .5 .866'/>"), want: []string{"the length of the axis [0; 0.5; 0.866] as 0.99997799975"}},
		{text: serial("continuous <axis xyz='0 .5 .866'/>"), options: exact, want: []string{"rotation(sqrt(249989) + 433, -250, 0, 0)"}},
		{text: serial("revolute <limit lower='-3.14' upper='1.5707963268'/>"), want: []string{"\n-3.14 <= q1 <= 90 deg  # j1\n"}},
		{text: serial("revolute <limit upper='2.0943951023931953'/>"), want: []string{"0 <= q1 <= 2.0943951023931953"}},
		{text: serial("revolute <limit lower='-3.141592653589793' upper='3.141592653589793'/>"), want: []string{"q1 span a whole turn or more, and so restrict nothing"}},
		{text: serial("revolute <limit effort='1'/>"), want: []string{"0 <= q1 <= 0", "leave it only the value 0"}},
		{text: serial("prismatic"), want: []string{"vars q1", "q1*[1; 0; 0]", "j1 has no <limit>"}},
		{text: serial("prismatic <limit lower='-7' upper='7'/>"), want: []string{"-7 <= q1 <= 7"}},
		{text: serial("revolute <limit lower='1'/>"), options: urdf.Options{NoLimits: true}, want: []string{"limits are left out"}},
		{text: serial("continuous", "prismatic <limit upper='2'/>", "continuous <axis xyz='0 1 0'/>"), options: urdf.Options{Hold: []string{"j3", "j2"}},
			want: []string{"params x, y, z, qw, qx, qy, qz, q2, q3\n", "typical 0 <= q2 <= 2\ntypical -3.14 <= q3 <= 3.14\n", "hold fewer joints"}},
		{text: serial("continuous", "continuous <mimic joint='j1' multiplier='0.5'/>", "continuous"), options: urdf.Options{Hold: []string{"j1=90°"}}, want: []string{"Rx(45 deg)"}},
		{text: serial("continuous", "continuous <mimic joint='j1' multiplier='-1' offset='1.5708'/><axis xyz='0 1 0'/>", "continuous <mimic joint='j2' multiplier='2'/>"),
			want: []string{"Ry(-q1 + 90 deg)", "Rx(-2*q1 + 180 deg)"}},
		{text: strings.Replace(serial("continuous"), "j1", "a&#x202e;b&#10;x = 1", 1), want: []string{`# q1: "a\u202eb x = 1"` + "\n"}},
		{text: "<!-- a -- b -->" + strings.Replace(serial("continuous"), "'r'>", `'r' xmlns:xacro='http://ros.org/wiki/xacro'><transmission><joint name='j1'/></transmission>`, 1), want: []string{"Rx(q1)"}},
		{text: sample(t, "walker"), options: urdf.Options{Tip: "left_foot"}, want: []string{"has 3 free joints, and a pose has 6 freedoms, so almost none is reached; give --position"}},
		{text: sample(t, "six"), options: urdf.Options{Tip: "cuff"}, want: []string{"give --position and hold 1 of roll,"}},
	} {
		m := mustImport(t, c.text, c.options)
		got := m.Text + strings.Join(m.Warnings, "\n")
		for _, want := range c.want {
			if !strings.Contains(got, want) {
				t.Errorf("%s\nlacks %q:\n%s", c.text, want, got)
			}
		}
		if c.options.Exact && strings.Contains(m.Text, " as ") {
			t.Errorf("--exact made a change:\n%s", got)
		}
		parsed(t, m.Text)
	}
}

func TestRefusals(t *testing.T) {
	hold := func(joints ...string) urdf.Options { return urdf.Options{Hold: joints} }
	two := serial("revolute <limit upper='1'/>", "prismatic <limit upper='1'/>")
	for _, c := range []struct {
		text    string
		options urdf.Options
		want    string
	}{
		{text: "", want: "r.urdf:1:1: this is not a URDF file"},
		{text: "\n<sdf/>", want: "r.urdf:2:1: this is not a URDF file: it starts with <sdf>"},
		{text: "<robot>\n <link>\n</robot>", want: "r.urdf:3:1: this is not well-formed XML"},
		{text: "<robot/>", want: "has no joints"},
		{text: two + two, want: "one <robot>"},
		{text: "<robot>\n<xacro:include filename='a'/></robot>", want: "r.urdf:2:1: this is a xacro file"},
		{text: serial("continuous <origin xyz='${l} 0 0'/>"), want: "xacro robot.urdf.xacro > robot.urdf"},
		{text: serial("continuous <origin xyz='0,5 0 0'/>"), want: "xyz has 0,5, which is not a number"},
		{text: serial("continuous <origin xyz='NaN 0 0'/>"), want: "not a number"},
		{text: serial("continuous <origin xyz='1e-999999999 0 0'/>"), want: "not a number"},
		{text: serial("continuous <origin rpy='0 0'/>"), want: "rpy has 2 numbers, and needs 3"},
		{text: serial("continuous <origin xyz='1 0 0'/><origin xyz='2 0 0'/>"), want: "another <origin>"},
		{text: serial("continuous <origin xyz='1 0 0' xyz='2 0 0'/>"), want: "has xyz twice"},
		{text: serial("continuous <axis xyz='0 0 0'/>"), want: "has no direction"},
		{text: serial("revolute <limit lower='1'/>"), want: "lower limit of j1 is above"},
		{text: serial("floating", "continuous"), want: "r.urdf:2:1: joint j1 has type floating, and a chain may have revolute, continuous, prismatic and fixed ones; to leave it out, give --base l1"},
		{text: serial("fixed"), want: "no link below l0 moves"},
		{text: serial("continuous", "continuous <mimic joint='j1' multiplier='0.5'/>"), want: "j2 turns 0.5 times as far as j1"},
		{text: serial("continuous", "prismatic <mimic joint='j1'/>"), want: "one turns and the other slides"},
		{text: serial("continuous <mimic joint='j2'/>", "continuous <mimic joint='j1'/>"), want: "round in a loop"},
		{text: serial("continuous <mimic joint='j9'/>"), want: "j1 mimics j9, which is not"},
		{text: serial("revolute <limit upper='1'/>", "revolute <limit upper='1'/><mimic joint='j1' offset='2'/>"), want: "j2 is outside its limits wherever"},
		{text: strings.Replace(two, "<child link='l2'/>", "<child link='l1'/>", 1), want: "l1 is the child of both j1 and j2"},
		{text: strings.Replace(two, "l0", "l2", 1), want: "round in a loop"},
		{text: strings.Replace(two, "<parent link='l1'/>", "<parent link='11'/>", 1), want: "several trees; choose with --base among l0, 11"},
		{text: strings.Replace(two, "j2", "j1", 1), want: "two joints are named j1"},
		{text: two, options: urdf.Options{Tip: "hand"}, want: "no link hand; its links are l0, l1, l2"},
		{text: two, options: hold("j3"), want: "from l0 to l2 are j1, j2"},
		{text: two, options: hold("j1", "j1=0"), want: "given twice"},
		{text: two, options: hold("j1", "j2"), want: "every joint"},
		{text: two, options: hold("j1=60deg"), want: "outside the joint's limits, 0 to 1"},
		{text: two, options: hold("j1=0) * ("), want: "write an angle"},
		{text: two, options: hold("j2=1deg"), want: "write a length"},
		{text: sample(t, "walker"), want: "--tip:\n  left_foot (3 joints)\n  right_foot (3 joints)"},
		{text: sample(t, "seven"), want: "7 free joints, and the tip's pose settles only 6, so the postures are infinitely many; hold 1 of j1, "},
		{text: sample(t, "six"), options: urdf.Options{Position: true}, want: "drop --position, or hold 3 of"},
		{text: serial("continuous <axis xyz='0 1 0'/>", "continuous", "continuous"), want: "hold 1 of j2, j3,"},
		{text: "<robot>" + strings.Repeat("<a/>", 200_000), want: "past the limit of 200000 elements"},
		{text: "<robot>" + strings.Repeat("<a>", 1000), want: "nested past the limit"},
		{text: serial(strings.Fields(strings.Repeat("continuous ", 201))...), want: "past the limit of 200 joints"},
	} {
		if _, err := imported(c.text, c.options); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%.300s\ngives %v, want %q", c.text, err, c.want)
		}
	}
}

type endless struct{}

func (endless) Read(p []byte) (int, error) { return copy(p, strings.Repeat(" ", len(p))), nil }

func TestEndlessInputIsRefused(t *testing.T) {
	_, err := urdf.Read("r.urdf", io.MultiReader(strings.NewReader("<robot>"), endless{}))
	if err == nil || !strings.Contains(err.Error(), "past the limit of 8 MiB") {
		t.Error(err)
	}
}

func TestEncodingsAndLineEndsGiveTheSameModel(t *testing.T) {
	for _, c := range []struct {
		joint, declared string
		saved           encoding.Encoding
	}{
		{"épaule", "UTF-8", unicode.UTF8BOM},
		{"épaule", "ISO-8859-1", unicode.UTF8},
		{"épaule", "ISO-8859-1", charmap.ISO8859_1},
		{"épaule", "UTF-8", charmap.Windows1252},
		{"плечо", "windows-1251", charmap.Windows1251},
		{"肩", "GB2312", simplifiedchinese.GBK},
		{"肩", "UTF-16", unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)},
		{"肩", "UTF-8", unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)},
	} {
		text := strings.Replace(sample(t, "six"), "shoulder", c.joint, 1)
		want := mustImport(t, text, urdf.Options{}).Text
		for _, end := range []string{"\n", "\r\n", "\r"} {
			saved, err := c.saved.NewEncoder().String(strings.NewReplacer("\n", end, "?>", ` encoding="`+c.declared+`"?>`).Replace(text))
			if err != nil {
				t.Fatal(err)
			}
			if got := mustImport(t, saved, urdf.Options{}).Text; got != want || !strings.Contains(got, c.joint) {
				t.Errorf("%v with %q gives\n%s", c.saved, end, got)
			}
		}
	}
}

// code matches a line of a model: whatever the file has put there is a number, or is in a comment.
var code = regexp.MustCompile(`^(?:[-+*/=<>^,;'()\[\] .\d]|q[wxyz]?|[xyz]|R[xyz]|tilt|deg|pi|frame|eye|pose|rotation|sqrt|let|vars|angles|params|assume|typical)*(?:#[\pL\pM\pN\pP\pS ]*)?$`)

func FuzzImport(f *testing.F) {
	for _, name := range []string{"six", "seven", "crane", "skew", "finger"} {
		f.Add(sample(f, name), "", "", uint8(len(name)))
	}
	f.Add(sample(f, "walker"), "left_foot", "left_knee=-3*pi/4", uint8(1))
	f.Add(serial("prismatic <limit upper='1'/>", "revolute <mimic joint='j1'/>", "continuous"), "l3", "j1=1/3", uint8(0))
	f.Fuzz(func(t *testing.T, text, tip, hold string, flags uint8) {
		m, err := imported(text, urdf.Options{Tip: tip, Hold: strings.Fields(hold), Position: flags&1 != 0, Exact: flags&2 != 0, NoLimits: flags&4 != 0})
		if err != nil {
			return
		}
		if err := urdf.CheckReplaceable([]byte(m.Text)); err != nil {
			t.Error(err)
		}
		for line := range strings.SplitSeq(m.Text, "\n") {
			if !code.MatchString(line) {
				t.Errorf("the model has the line %q", line)
			}
		}
	})
}
