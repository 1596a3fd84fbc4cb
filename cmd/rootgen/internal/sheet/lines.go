package sheet

import (
	"fmt"
	"io"
)

var errLongRecord = fmt.Errorf("a row is past the limit of %d MiB; look for a quote that is not closed", maxRecordSize>>20)

// A lineReader turns every kind of line end into \n, and fails once a record is too long.
type lineReader struct {
	r           io.Reader
	afterReturn bool
	lineEnd     string // the first one that was read
	sinceRecord int    // bytes read
}

func (l *lineReader) Read(p []byte) (int, error) {
	if l.sinceRecord > maxRecordSize {
		return 0, errLongRecord
	}
	n, err := l.r.Read(p)
	kept := p[:0]
	for _, b := range p[:n] {
		switch {
		case b == '\r':
			kept = append(kept, '\n')
		case b == '\n' && l.afterReturn:
		default:
			kept = append(kept, b)
		}
		l.noteLineEnd(b)
		l.afterReturn = b == '\r'
	}
	l.sinceRecord += n
	return len(kept), err
}

func (l *lineReader) noteLineEnd(b byte) {
	switch {
	case l.lineEnd != "":
	case l.afterReturn && b == '\n':
		l.lineEnd = "\r\n"
	case l.afterReturn:
		l.lineEnd = "\r"
	case b == '\n':
		l.lineEnd = "\n"
	}
}
