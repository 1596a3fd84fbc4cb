package disk

import (
	"cmp"
	"crypto/rand"
	"os"
	"path/filepath"
	"strings"

	"github.com/rogpeppe/go-internal/robustio"
)

// A file is first written as .rootgen-RANDOM-NAME.tmp. Build tools pass over names that start with a dot.
const (
	temporaryPrefix = ".rootgen-"
	temporarySuffix = ".tmp"
)

// temporaryTarget returns the name of the file that a temporary one was meant to replace.
func temporaryTarget(name string) (string, bool) {
	name, hasPrefix := strings.CutPrefix(name, temporaryPrefix)
	name, hasSuffix := strings.CutSuffix(name, temporarySuffix)
	_, target, hasTarget := strings.Cut(name, "-")
	return target, hasPrefix && hasSuffix && hasTarget
}

// WriteFile replaces the file at path in one step: after a kill or a full disk it is the old one or
// the new one, and never a part. It creates the folder if need be.
func WriteFile(path string, data []byte) error {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return Error(path, os.WriteFile(path, data, 0o666)) // a pipe or a device cannot be replaced
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return Error(path, err)
	}
	file, err := stage(path, data)
	if err != nil {
		return err
	}
	return file.commit()
}

// A stagedFile is whole on disk, beside the file that it is to replace.
type stagedFile struct{ temporary, path string }

func stage(path string, data []byte) (stagedFile, error) {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	dir, name := filepath.Split(path)
	staged := stagedFile{filepath.Join(dir, temporaryPrefix+rand.Text()[:10]+"-"+name+temporarySuffix), path}
	file, err := os.OpenFile(staged.temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return stagedFile{}, Error(path, err)
	}
	if old, err := os.Stat(path); err == nil {
		_ = file.Chmod(old.Mode().Perm()) // some file systems have no modes
	}
	_, err = file.Write(data)
	if err = cmp.Or(err, file.Sync(), file.Close()); err != nil {
		staged.discard()
		return stagedFile{}, Error(path, err)
	}
	return staged, nil
}

func (s stagedFile) commit() error {
	err := robustio.Rename(s.temporary, s.path) // on Windows it retries while an editor or a scanner holds the file
	if err != nil {
		s.discard()
	}
	return Error(s.path, err)
}

func (s stagedFile) discard() { _ = os.Remove(s.temporary) } // the next gen removes what stays
