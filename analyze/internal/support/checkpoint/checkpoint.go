// Package checkpoint lets a run that was killed resume. Heavy work is cut into pure jobs whose inputs
// and results are JSON, and a context carries the folder in which finished jobs are kept.
package checkpoint

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"time"
)

// version is part of every job's name. Raise it when a kind of job changes its meaning.
const version = 1

// A Store is a folder with a file for each finished job, named by the hash of the job's kind and input.
type Store struct {
	Dir   string
	Worth time.Duration // a quicker job is done again instead
}

type key struct{}

// With returns a context whose jobs are kept in the store. It makes the folder if need be.
func With(ctx context.Context, store Store) (context.Context, error) {
	if err := os.MkdirAll(store.Dir, 0o777); err != nil {
		return nil, fmt.Errorf("cannot keep checkpoints: %w", err)
	}
	return context.WithValue(ctx, key{}, store), nil
}

// Do returns the result of job, which must depend on kind and input alone and survive encoding as JSON.
// If the context's store holds that result, job is not run. A damaged file counts as absent.
func Do[In, Out any](ctx context.Context, kind string, input In, job func() (Out, error)) (Out, error) {
	store, ok := ctx.Value(key{}).(Store)
	if !ok {
		return job()
	}
	var kept Out
	hash := sha256.New()
	fmt.Fprintln(hash, version, kind)
	if err := json.NewEncoder(hash).Encode(input); err != nil {
		return kept, err
	}
	path := filepath.Join(store.Dir, kind+"-"+hex.EncodeToString(hash.Sum(nil)[:16])+".job")
	if file, err := os.ReadFile(path); err == nil {
		if sum, data, _ := bytes.Cut(file, []byte("\n")); string(sum) == digest(data) && json.Unmarshal(data, &kept) == nil {
			return kept, nil
		}
	}
	start := time.Now()
	result, err := job()
	if err != nil || ctx.Err() != nil || time.Since(start) < store.Worth {
		return result, err
	}
	data, err := json.Marshal(result)
	if err == nil {
		// A write cut short fails its checksum, so it needs no temporary file.
		err = os.WriteFile(path, append([]byte(digest(data)+"\n"), data...), 0o666)
	}
	if err != nil {
		err = fmt.Errorf("cannot write a checkpoint: %w", err)
	}
	return result, err
}

// Digest returns a short stand-in for a large input that many jobs share. It is empty if ctx has no store.
func Digest[In any](ctx context.Context, input In) (string, error) {
	if ctx.Value(key{}) == nil {
		return "", nil
	}
	data, err := json.Marshal(input)
	return digest(data), err
}

func digest(data []byte) string {
	sum := sha256.Sum256(data)
	return hex.EncodeToString(sum[:])
}
