package analyze

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/hermite"
	"github.com/rootgen/rootgen/analyze/poly"
)

// savedFormat is the number of the newest format. Load reads it and all earlier ones.
const savedFormat = 2

type saved struct {
	Format int `json:"format"`
	*Classification
	Checksum string `json:"checksum,omitempty"`
}

// Save returns the classification as the JSON that Load reads, one member on each line.
func (c *Classification) Save() ([]byte, error) {
	portable, m := *c, *c.Model
	m.File, portable.Model = filepath.Base(m.File), &m // the bytes must not depend on the folder
	compact, err := marshalPlainly(saved{Format: c.format(), Classification: &portable})
	if err != nil {
		return nil, err
	}
	sum, err := checksum(compact)
	if err != nil {
		return nil, err
	}
	file, members := bytes.NewBufferString("{\n"), json.NewDecoder(bytes.NewReader(compact))
	for _, err = members.Token(); err == nil && members.More(); {
		var name json.Token
		var value json.RawMessage
		if name, err = members.Token(); err == nil {
			err = members.Decode(&value)
			fmt.Fprintf(file, "  %q: %s,\n", name, value)
		}
	}
	fmt.Fprintf(file, "  \"checksum\": %q\n}\n", sum)
	return file.Bytes(), err
}

// format returns the earliest that has all of c's members, so that earlier releases read what they can.
func (c *Classification) format() int {
	m, b := c.Model, c.Boundaries
	hasLimits := slices.ContainsFunc(m.Unknowns, func(u Unknown) bool { return u.Limits != nil })
	if c.IsProbed || m.Inputs != nil || m.Fixed != nil || hasLimits || b != nil && (b.Formulas != nil || b.Cells != nil) {
		return 2
	}
	return 1
}

// checksum hashes a JSON object without its member "checksum". It reads the values rather than the
// bytes, so that line ends, spaces, escapes and the order of members do not matter.
func checksum(data []byte) (string, error) {
	var members map[string]any
	decoder, hash := json.NewDecoder(bytes.NewReader(data)), sha256.New()
	decoder.UseNumber()
	if err := decoder.Decode(&members); err != nil {
		return "", err
	}
	delete(members, "checksum")
	encoder := json.NewEncoder(hash)
	encoder.SetEscapeHTML(false)
	err := encoder.Encode(members)
	return "sha256:" + hex.EncodeToString(hash.Sum(nil)), err
}

// IsSaved reports whether data is meant as a saved classification, sound or not, rather than as a model.
func IsSaved(data []byte) bool {
	head, _ := io.ReadAll(NewTextReader(bytes.NewReader(data[:min(len(data), 1024)])))
	rest, isObject := bytes.CutPrefix(bytes.TrimSpace(head), []byte("{"))
	rest = bytes.TrimSpace(rest)
	return isObject && (len(rest) == 0 || rest[0] == '"' || rest[0] == '}')
}

// Load reads a saved classification, and refuses one that is damaged, edited or of a newer format.
// The name file is used in messages only. The result has no Analysis if the model was too large for one.
func Load(file string, data []byte) (*Result, error) {
	// A shell that redirects the output of classify may have changed its encoding.
	data, err := io.ReadAll(NewTextReader(bytes.NewReader(data)))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", file, err)
	}
	const mend = "run rootgen classify on the model again"
	var header struct {
		Format   int    `json:"format"`
		Checksum string `json:"checksum"`
	}
	err = json.Unmarshal(data, &header)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		before := data[:min(max(0, syntax.Offset-1), int64(len(data)))]
		line, column := 1+bytes.Count(before, []byte("\n")), len(before)-bytes.LastIndexByte(before, '\n')
		return nil, fmt.Errorf("%s:%d:%d: the saved classification is damaged (%v); %s", file, line, column, err, mend)
	}
	switch {
	case header.Format > savedFormat:
		return nil, fmt.Errorf("%s: the saved classification has format %d, and this rootgen reads up to format %d; update rootgen, or %s",
			file, header.Format, savedFormat, mend)
	case header.Format < 1:
		return nil, fmt.Errorf("%s: this JSON is not a saved classification, as it has no format number; give a model, or a file that rootgen classify -o wrote", file)
	}
	if sum, err := checksum(data); err != nil || sum != header.Checksum {
		return nil, fmt.Errorf("%s: the saved classification was edited or damaged, as its checksum does not match; edit the model instead, and %s", file, mend)
	}
	var c Classification
	if err = json.Unmarshal(data, &c); err == nil && c.Result() == nil {
		return nil, fmt.Errorf("%s: the classification was stopped before its analysis was ready; %s with more time, or give the model itself", file, mend)
	} else if err != nil || !c.isWellFormed() {
		return nil, fmt.Errorf("%s: the saved classification does not have the members of format %d; %s", file, header.Format, mend)
	}
	if parsed, err := Parse(c.Model.File, []byte(c.Model.Text)); err == nil {
		c.Model.Warnings = parsed.Warnings
	}
	return c.Result(), nil
}

// isWellFormed checks the shapes that later stages rely on, for a file whose checksum another program wrote.
func (c *Classification) isWellFormed() bool {
	m, a := c.Model, c.Analysis
	if a == nil && c.IsProbed && !c.Complete {
		a = &Analysis{Divisor: 1}
	}
	if m == nil || len(m.Unknowns) == 0 || a == nil || a.Divisor < 1 {
		return false
	}
	ok, params := true, len(m.Params)
	check := func(vars int, polys ...poly.Poly) {
		ok = ok && !slices.ContainsFunc(polys, func(p poly.Poly) bool { return p.Vars() != vars && !p.IsZero() })
	}
	square := func(matrix hermite.Matrix, size int) {
		ok = ok && size > 0 && len(matrix) == size
		for _, row := range matrix {
			ok = ok && len(row) == size
			check(params, row...)
		}
	}
	check(len(m.Unknowns)+params, m.Equations...)
	check(params, a.Guard...)
	for _, constraint := range slices.Concat(m.Constraints, m.RootConditions) {
		check(len(m.Unknowns)+params, constraint.Poly)
	}
	for _, constraint := range slices.Concat(m.Conditions, m.Assumptions) {
		check(params, constraint.Poly)
	}
	ranges, inner := slices.Clone(m.Params), 0
	for _, in := range m.UserParams() {
		ranges, inner = append(ranges, in.Param), inner+in.Width()
		ok = ok && (in.Angle || !in.Compared)
	}
	ok = ok && inner == params
	for _, p := range ranges {
		ok = ok && p.Lo != nil && p.Hi != nil && p.Lo.Cmp(p.Hi) < 0
	}
	for _, form := range a.Forms {
		square(form.Entries, len(form.Entries))
	}
	if a.Algebra != nil {
		square(a.Algebra.Trace, len(a.Algebra.Trace))
		for _, test := range a.Algebra.Tests {
			square(test.Times, len(a.Algebra.Trace))
		}
	}
	return ok
}
