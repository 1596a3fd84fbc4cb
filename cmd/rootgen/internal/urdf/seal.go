package urdf

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"strings"
)

// seal starts the last line of a model, which ends in a checksum of the others.
const seal = "# Written by rootgen import, which will not replace this file once it is edited: "

func sealed(text string) string {
	checksum := sha256.Sum256([]byte(text))
	return fmt.Sprintf("%s%s%x\n", text, seal, checksum[:6])
}

// CheckReplaceable returns nil if a file is a model that was imported, and not edited since.
func CheckReplaceable(data []byte) error {
	text := string(decode(data)) // Git and editors change line ends and encodings unasked
	end := strings.LastIndex(text, seal)
	switch {
	case end < 0:
		return errors.New("rootgen import did not write this file, and will not replace it")
	case strings.TrimSpace(sealed(text[:end])) != strings.TrimSpace(text):
		return errors.New("this model was edited after it was imported, and rootgen import will not replace it")
	}
	return nil
}
