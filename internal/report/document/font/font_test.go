package font

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"

	"aligntool/internal/errs"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// drawn returns a character's outline and advance as package sfnt reads them, or false if the font lacks it.
func drawn(font *sfnt.Font, r rune) (sfnt.Segments, fixed.Int26_6, bool) {
	glyph := must(font.GlyphIndex(nil, r))
	if glyph == 0 {
		return nil, 0, false
	}
	size := fixed.I(100)
	return must(font.LoadGlyph(nil, glyph, size, nil)), must(font.GlyphAdvance(nil, glyph, size, 0)), true
}

func TestSubsetDrawsItsCharactersAsTheWholeFontDoes(t *testing.T) {
	var characters []rune
	for r := rune(' '); r < 0x2b000; r++ {
		if r < 0x2800 || r%17 == 0 {
			characters = append(characters, r)
		}
	}
	for name, font := range map[string][]byte{"Sans": Sans, "SansBold": SansBold, "Mono": Mono, "Japanese": Japanese} {
		data, lacking, err := Subset(font, characters)
		if err != nil {
			t.Fatal(err)
		}
		whole := must(sfnt.Parse(font))
		subset := must(sfnt.Parse(data))
		for _, r := range characters {
			wantOutline, wantAdvance, has := drawn(whole, r)
			outline, advance, _ := drawn(subset, r)
			_, reported := slices.BinarySearch(lacking, r)
			if !slices.Equal(outline, wantOutline) || advance != wantAdvance || reported == has {
				t.Fatalf("%s draws %U differently in a subset, or misreports it", name, r)
			}
		}
	}
}

func TestSubsetHoldsNothingElse(t *testing.T) {
	data, lacking, err := Subset(Japanese, []rune("語日本日한"))
	if err != nil {
		t.Fatal(err)
	}
	if glyphs := must(sfnt.Parse(data)).NumGlyphs(); glyphs != 4 || len(data) > 30_000 || string(lacking) != "한" {
		t.Errorf("got %d glyphs in %d bytes, lacking %q", glyphs, len(data), string(lacking))
	}
}

func TestFirstFontOfACollectionIsTaken(t *testing.T) {
	header := []byte("ttcf\x00\x01\x00\x00\x00\x00\x00\x01\x00\x00\x00\x10")
	collection := slices.Concat(header, Sans)
	// A collection counts the offsets of its tables from its own start.
	for i := range int(bigEndian.Uint16(Sans[4:])) {
		offset := collection[len(header)+12+16*i+8:]
		bigEndian.PutUint32(offset, bigEndian.Uint32(offset)+uint32(len(header)))
	}
	got := must(TrueType(collection))
	name := must(must(sfnt.Parse(got)).Name(nil, sfnt.NameIDFamily))
	if name != "Liberation Sans" || !bytes.Equal(got, must(TrueType(Sans))) {
		t.Errorf("got another font, named %q", name)
	}
}

func TestUnusableFilesAreRefusedWithTheReason(t *testing.T) {
	postScript := slices.Concat([]byte("OTTO"), bytes.Replace(Sans[4:], []byte("glyf"), []byte("CFF "), 1))
	restricted := must(readTables(Sans))
	restricted["OS/2"] = withUint16(restricted["OS/2"], 8, 2)
	for _, c := range []struct {
		name string
		data []byte
		want string
	}{
		{"empty", nil, "not a TrueType font"},
		{"text", []byte("<!doctype html><title>Not found</title>"), "not a TrueType font"},
		{"web font", slices.Concat([]byte("wOF2"), Sans[4:]), "not a TrueType font"},
		{"bitmaps only", bytes.Replace(Sans, []byte("glyf"), []byte("CBDT"), 1), "not a TrueType font"},
		{"empty collection", []byte("ttcf\x00\x01\x00\x00\x00\x00\x00\x01\xff\xff\xff\xff"), "not a TrueType font"},
		{"PostScript", postScript, "CFF"},
		{"cut in its index", Sans[:40], "cut short"},
		{"cut in half", Sans[:len(Sans)/2], "cut short"},
		{"restricted", restricted.encode(), "forbids embedding"},
	} {
		_, err := TrueType(c.data)
		if err == nil || errs.CodeOf(err) != errs.Invalid || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %q", c.name, err, c.want)
		}
	}
}
