package textfile

import (
	"strings"

	"aligntool/internal/lang"
)

// wantedShape turns go-toml's complaint about a value's type, which names Go
// types, into what the key takes. It is zero for any other complaint.
func wantedShape(complaint string) lang.Text {
	_, goType, ok := strings.Cut(complaint, " of type ")
	if !ok || !strings.Contains(complaint, "cannot decode TOML") {
		return lang.Text{}
	}
	goType = strings.TrimLeft(goType, "*")
	switch {
	case strings.HasPrefix(goType, "["):
		return lang.T("a list in square brackets")
	case goType == "string":
		return lang.T("text in quotes")
	case goType == "bool":
		return lang.T("true or false")
	case goType == "int", goType == "int64":
		return lang.T("a whole number without quotes")
	case goType == "float64", goType == "units.Speed":
		return lang.T("a number without quotes")
	case goType == "lang.Text":
		return lang.T(`a table such as { en = "…", ja = "…" }`)
	}
	return lang.T("another kind of value, such as a table of keys: compare it with the manual's example")
}
