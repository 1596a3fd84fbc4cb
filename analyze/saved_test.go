package analyze

import (
	"bytes"
	"encoding/json"
	"math/big"
	"os"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"
)

// Every later release must read this file as it is. Never write it anew.
const formatOneFile = "testdata/format1.json"

func readFormatOne(t *testing.T) []byte {
	t.Helper()
	data, err := os.ReadFile(formatOneFile)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestFormatOneStaysReadable(t *testing.T) {
	result, err := Load(formatOneFile, readFormatOne(t))
	if err != nil {
		t.Fatal(err)
	}
	if !slices.Equal(result.OpenCounts, []int{0, 1}) {
		t.Errorf("open counts %v", result.OpenCounts)
	}
	m, err := Parse("arm.rrc", []byte(result.Model.Text))
	if err != nil {
		t.Fatal(err)
	}
	// Small integers meet the boundary, the guard and the edge of the domain as well as the open regions.
	loaded, solver := result.Evaluator(), NewEvaluator(m)
	for i := range int64(256) {
		point := []*big.Rat{big.NewRat(i&3, 1), big.NewRat(i>>2&3, 1), big.NewRat(i>>4&3, 1), big.NewRat(i>>6, 1)}
		got, gotErr := loaded.Count(point)
		if want, wantErr := solver.Count(point); got != want || gotErr != wantErr {
			t.Errorf("at %v: got %d, %v; want %d, %v", point, got, gotErr, want, wantErr)
		}
	}
}

func TestLoadIgnoresLayoutAndEncoding(t *testing.T) {
	data := readFormatOne(t)
	var indented, escaped bytes.Buffer
	if err := json.Indent(&indented, data, "", "\t"); err != nil {
		t.Fatal(err)
	}
	json.HTMLEscape(&escaped, data)
	wide := []byte{0xff, 0xfe}
	for _, unit := range utf16.Encode([]rune(string(data))) {
		wide = append(wide, byte(unit), byte(unit>>8))
	}
	for i, variant := range [][]byte{indented.Bytes(), escaped.Bytes(), bytes.ReplaceAll(data, []byte("\n"), []byte("\r\n")), wide, append([]byte("\ufeff"), data...)} {
		if _, err := Load("m.json", variant); err != nil || !IsSaved(variant) {
			t.Errorf("variant %d: %v, IsSaved %v", i, err, IsSaved(variant))
		}
	}
	if IsSaved([]byte("vars x\nx = 1")) || IsSaved(nil) {
		t.Error("a model is taken for a saved classification")
	}
}

func TestLoadRefuses(t *testing.T) {
	text := string(readFormatOne(t))
	resaved := func(change func(c *Classification)) string {
		var c Classification
		if err := json.Unmarshal([]byte(text), &c); err != nil {
			t.Fatal(err)
		}
		change(&c)
		data, err := c.Save()
		if err != nil {
			t.Fatal(err)
		}
		return string(data)
	}
	for _, test := range []struct{ data, want string }{
		{text[:len(text)/2], "is damaged"},
		{text + "{}", "is damaged"},
		{strings.Replace(text, `"counts": [0,1]`, `"counts": [0]`, 1), "edited or damaged"},
		{strings.Replace(text, "sin(q2)", "sin(q1)", 1), "edited or damaged"},
		{strings.Replace(text, `"checksum"`, `"sum"`, 1), "edited or damaged"},
		{`{"format": 3, "model": 7}`, "has format 3"},
		{`{"name": "package"}`, "not a saved classification"},
		{resaved(func(c *Classification) { c.Analysis, c.Counts = nil, nil }), "before its analysis was ready"},
		{resaved(func(c *Classification) { c.Analysis = nil }), "does not have the members"},
		{resaved(func(c *Classification) { c.Model.Inputs = []Input{{Param: c.Model.Params[0], Angle: true}} }), "does not have the members"},
		{resaved(func(c *Classification) { c.Model.Params = c.Model.Params[1:] }), "does not have the members"},
	} {
		if _, err := Load("m.json", []byte(test.data)); err == nil || !strings.HasPrefix(err.Error(), "m.json:") || !strings.Contains(err.Error(), test.want) {
			t.Errorf("got %v, want %q", err, test.want)
		}
	}
}

// Every later release must read this file as it is. Never write it anew.
func TestFormatTwoStaysReadable(t *testing.T) {
	data, err := os.ReadFile("testdata/format2.json")
	if err != nil {
		t.Fatal(err)
	}
	result, err := Load("format2.json", data)
	if err != nil {
		t.Fatal(err)
	}
	m := result.Model
	if result.Analysis != nil || result.OpenCounts != nil || !m.Inputs[0].Compared || m.Unknowns[0].Limits.Lo != -1 || len(m.Fixed) != 1 {
		t.Errorf("got %+v of %+v", result, m)
	}
	if result, err = AnalyzeBy(t.Context(), m, Cheapest); err != nil {
		t.Fatal(err)
	}
	var saved struct{ Regions []Region }
	if err := json.Unmarshal(data, &saved); err != nil || len(saved.Regions) < 3 {
		t.Fatal(saved, err)
	}
	for _, r := range saved.Regions {
		if got, err := result.Evaluator().Count(m.InnerPoint(r.Sample)); got != r.Count || err != nil {
			t.Errorf("at %v: got %d, %v; want %d", r.Sample, got, err, r.Count)
		}
	}
}
