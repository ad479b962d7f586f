package web

import (
	"sync"

	"aligntool/internal/lang"
	"aligntool/internal/report/document/font"
)

// signs are the symbols that pages show in any language, and that only the Japanese font has.
const signs = "✓℃△"

// fontAssets returns the fonts that kit.css names. All sites share them, so callers must not change the result.
var fontAssets = sync.OnceValues(func() (assets, error) {
	// Every page names the other languages, and that should not cost an English one the whole Japanese font.
	everywhere := signs
	for _, code := range lang.Languages() {
		everywhere += code.Name()
	}
	subset, _, err := font.Subset(font.Japanese, []rune(everywhere))
	if err != nil {
		return assets{}, err
	}
	fonts := assets{hashed: map[string]string{}, content: map[string][]byte{}}
	fonts.add("sans.ttf", font.Sans)
	fonts.add("sans-bold.ttf", font.SansBold)
	fonts.add("mono.ttf", font.Mono)
	fonts.add("signs.ttf", subset)
	fonts.add("japanese.ttf", font.Japanese)
	return fonts, nil
})
