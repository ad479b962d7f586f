// Package font holds the typefaces of the pages and the certificates, so that neither depends on a machine's fonts.
// Each is a TrueType file that callers must not change. It stays on disk, as part of the program, until it is used.
package font

import (
	_ "embed"

	"codeberg.org/go-fonts/liberation/liberationmonoregular"
	"codeberg.org/go-fonts/liberation/liberationsansbold"
	"codeberg.org/go-fonts/liberation/liberationsansregular"
)

// Sans and SansBold are Liberation Sans, and Mono is Liberation Mono.
// They cover Latin with Vietnamese, Greek, Cyrillic and the usual mathematical signs.
var (
	Sans     = liberationsansregular.TTF
	SansBold = liberationsansbold.TTF
	Mono     = liberationmonoregular.TTF
)

// Japanese is BIZ UDGothic. Its Latin letters are a typewriter's, so it should come after [Sans].
// It has no bold, which would be another 4.6 MB.
//
//go:embed BIZUDGothic-Regular.ttf
var Japanese []byte
