package sheet

import (
	"bytes"
	"errors"
	"io"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"
	"testing/iotest"
)

// extended adds a column n to a file with a parameter a.
func extended(in io.Reader, format Format, answers ...string) (stdout, stderr string, err error) {
	parse := func(_ int, text string) (*big.Rat, error) {
		if value, ok := new(big.Rat).SetString(text); ok {
			return value, nil
		}
		return nil, errors.New("is not a number")
	}
	table, err := Open("f.csv", in, Options{Params: []string{"a"}, Format: format, Parse: parse})
	if err != nil {
		return "", "", err
	}
	var out, warnings bytes.Buffer
	err = table.Extend(&out, &warnings, []string{"n"}, func([]*big.Rat) (rows [][]string, err error) {
		for _, answer := range answers {
			rows = append(rows, []string{answer})
		}
		return rows, nil
	})
	return out.String(), warnings.String(), err
}

func TestEncodings(t *testing.T) {
	const gbk = "a,\xb1\xb8\xd7\xa2\r\n1,\xb9\xd8\xbd\xda\r\n"
	for _, c := range []struct {
		in, encoding string
		keep         bool
		want, says   string
	}{
		{in: gbk, encoding: "cp936", want: "a,备注,n\n1,关节,7\n"},
		{in: gbk, encoding: "gbk", keep: true, want: "a,\xb1\xb8\xd7\xa2,n\r\n1,\xb9\xd8\xbd\xda,7\r\n"},
		{in: gbk, keep: true, want: "a,\xb1\xb8\xd7\xa2,n\r\n1,\xb9\xd8\xbd\xda,7\r\n"},
		{in: "a|b\n1|\x83\x7c\n", encoding: "Shift_JIS", want: "a|b|n\n1|ポ|7\n"},
		{in: "a,b\n1,\x82\n", encoding: "cp850", want: "a,b,n\n1,é,7\n"},
		{in: "a,b\n1,caf\xe9\n", want: "a,b,n\n1,café,7\n", says: "is read as Windows-1252"},
		{in: "a,b\n1,café\n", want: "a,b,n\n1,café,7\n"},
		{in: "a,b\n1,caf\xe9\n", encoding: "utf-8", want: "a,b,n\n", says: "f.csv:2:2: row 2 is not in utf-8"},
		{in: "\xe0,b\n", says: "give --encoding"},
		{in: "\ufeffa,b\n1,é\n", encoding: "gbk", want: "\ufeffa,b,n\n1,é,7\n"},
		{in: "\ufeffa, b\r1, \"é\"\r", keep: true, want: "\ufeffa, b,n\r1, \"é\",7\r"},
		{in: "a;b\n1\xa0000,5;\x81\n", keep: true, want: "a;b;n\n1\xa0000,5;\x81;7\n"},
		{in: "\xfe\xff\x00a\x00\n\x001", keep: true, want: "\xfe\xff\x00a\x00,\x00n\x00\n\x001\x00,\x007\x00\n"},
		{in: "a\x00\n\x001\x00", keep: true, want: "a\x00,\x00n\x00\n\x001\x00,\x007\x00\n\x00"},
		{in: "a\n0,5\n", keep: true, want: "a,n\n\"0,5\",7\n"},
	} {
		format := Format{KeepBytes: c.keep}
		if c.encoding != "" {
			if err := format.Encoding.Set(c.encoding); err != nil {
				t.Fatal(err)
			}
		}
		got, said, err := extended(strings.NewReader(c.in), format, "7")
		if err != nil {
			said += err.Error()
		}
		if got != c.want || !strings.Contains(said, c.says) || c.says == "" && said != "" {
			t.Errorf("%q in %q: got %q and %q, want %q and %q", c.in, c.encoding, got, said, c.want, c.says)
		}
	}
	if err := new(Encoding).Set("klingon"); err == nil {
		t.Error("an unknown encoding is taken")
	}
}

func TestKeptBytesAreTheFilesOwn(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	cell := func() string {
		text := ""
		for range random.IntN(4) {
			text += string([]byte{byte(0x80 + random.IntN(0x80))}) + []string{"", " ", "x"}[random.IntN(3)]
		}
		return []string{text, "  " + text, `"` + text + `"`, ` "` + text + ",\n\n\"\"\""}[random.IntN(4)]
	}
	in, want := "b,a,c\n", "b,a,c,n\n"
	for range 500 {
		row := cell() + ", 1," + cell()
		in, want = in+strings.Repeat("\n", random.IntN(2))+row+"\n", want+row+",7\n"
	}
	for _, r := range []io.Reader{strings.NewReader(in), iotest.OneByteReader(strings.NewReader(in))} {
		if got, _, err := extended(r, Format{KeepBytes: true}, "7"); got != want {
			t.Errorf("%v: got\n%.300q, want\n%.300q", err, got, want)
		}
	}
}

func TestNoCellBecomesAFormula(t *testing.T) {
	for _, cell := range []string{" =1+1", ` "@SUM(A1)"`, `"=1+1"`, `"x;=1+1"`, "\x1a=1+1", "\t-1+1", "=A1"} {
		if got, _, err := extended(strings.NewReader("b,a\n"+cell+",-1\n"), Format{}, "7"); got != "b,a,n\n"+cell+",-1,7\n" {
			t.Errorf("%q gives %q, %v", cell, got, err)
		}
	}
	if got, _, err := extended(strings.NewReader("a;b\n1;\n"), Format{}, "-1.5e-3", "-x"); got != "a;b;n\n1;;-1,5e-3\n1;;'-x\n" {
		t.Errorf("our own cells are %q, %v", got, err)
	}
}

func TestARowWithoutAnswersStays(t *testing.T) {
	if got, _, err := extended(strings.NewReader("a,b\n1,x\n"), Format{}); got != "a,b,n\n1,x,\n" {
		t.Errorf("got %q, %v", got, err)
	}
}
