// Package disk writes files and generated folders so that nothing is lost or left half-written.
package disk

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
)

// Error returns "path: cause", without the system call and the temporary names of err.
func Error(path string, err error) error {
	if err == nil {
		return nil
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	} else if linkErr, ok := errors.AsType[*os.LinkError](err); ok {
		err = linkErr.Err
	}
	return fmt.Errorf("%s: %w", path, err)
}
