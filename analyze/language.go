package analyze

import "github.com/rootgen/rootgen/analyze/internal/notation"

// A Language is one that formulas can be written in: "text", "latex", "matlab", "python" or "c".
type Language = notation.Language
