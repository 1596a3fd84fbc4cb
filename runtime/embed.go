package runtime

import "embed"

// Source holds this package's Go files, for the generator to copy from.
//
//go:embed *.go
var Source embed.FS
