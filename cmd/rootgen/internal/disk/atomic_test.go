package disk

import (
	"os"
	"path/filepath"
	"testing"
	"time"
)

// Windows refuses a rename onto an open file. Elsewhere the first try succeeds.
func TestWriteWaitsForAFileThatIsHeld(t *testing.T) {
	path := filepath.Join(t.TempDir(), "count.go")
	held, err := os.Create(path)
	if err != nil {
		t.Fatal(err)
	}
	defer held.Close()
	time.AfterFunc(200*time.Millisecond, func() { held.Close() })
	if err := WriteFile(path, []byte("new")); err != nil {
		t.Fatal(err)
	}
	if data, err := os.ReadFile(path); string(data) != "new" {
		t.Errorf("the file holds %q, %v", data, err)
	}
}
