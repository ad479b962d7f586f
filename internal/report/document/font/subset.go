package font

import (
	"slices"

	"golang.org/x/image/font/sfnt"
)

// These are the offsets of the fields that a subset changes.
const (
	locationFormatAt = 50 // In head: 0 if the loca table holds 16-bit halves of offsets, 1 if 32-bit offsets.
	metricsCountAt   = 34 // In hhea.
	glyphCountAt     = 4  // In maxp.
)

// Subset returns a small TrueType file that draws only the given characters, and those of them that the font lacks.
// The font must be one of this package's: its tables are trusted. The subset has no kerning or ligatures.
func Subset(font []byte, characters []rune) (subset []byte, lacking []rune, err error) {
	parsed, err := sfnt.Parse(font)
	if err != nil {
		return nil, nil, err
	}
	source, err := readTables(font)
	if err != nil {
		return nil, nil, err
	}
	s := subsetter{source: source, numbers: map[int]int{}}
	s.keep(0) // Every font starts with the glyph for a missing character.

	var buffer sfnt.Buffer
	var groups []byte
	for _, r := range slices.Compact(slices.Sorted(slices.Values(characters))) {
		glyph, err := parsed.GlyphIndex(&buffer, r)
		if err != nil {
			return nil, nil, err
		}
		if glyph == 0 {
			lacking = append(lacking, r)
			continue
		}
		groups = appendUint32s(groups, int(r), int(r), s.keep(int(glyph)))
	}
	return s.tables(characterMap(groups)).encode(), lacking, nil
}

// characterMap makes a cmap table of format 12. Each group is a first character, a last one and a first glyph.
func characterMap(groups []byte) []byte {
	const (
		windows, fullUnicode = 3, 10
		subtableStart        = 12
		headerSize           = 16
		groupSize            = 12
	)
	table := appendUint16s(nil, 0, 1, windows, fullUnicode)
	table = appendUint32s(table, subtableStart)
	table = appendUint16s(table, 12, 0)
	table = appendUint32s(table, headerSize+len(groups), 0, len(groups)/groupSize)
	return append(table, groups...)
}

// subsetter gathers the glyphs that a subset keeps, and numbers them anew.
type subsetter struct {
	source  tables
	kept    []int       // The glyphs' old numbers, in their new order.
	numbers map[int]int // The new number for each old one.
}

// keep adds a glyph if it is not yet there, and returns its new number.
func (s *subsetter) keep(glyph int) int {
	if _, ok := s.numbers[glyph]; !ok {
		s.numbers[glyph] = len(s.kept)
		s.kept = append(s.kept, glyph)
	}
	return s.numbers[glyph]
}

// tables makes the subset's tables from the glyphs that were kept.
func (s *subsetter) tables(cmap []byte) tables {
	var outlines, metrics []byte
	locations := appendUint32s(nil, 0)
	for i := 0; i < len(s.kept); i++ { // The list grows when a glyph is made of others.
		outline := s.outline(s.kept[i])
		s.keepComponents(outline)
		outlines = padded(append(outlines, outline...))
		locations = appendUint32s(locations, len(outlines))
		metrics = append(metrics, s.metrics(s.kept[i])...)
	}
	const postHeaderSize, postWithoutNames = 32, "\x00\x03\x00\x00"
	subset := tables{
		"cmap": cmap,
		"glyf": outlines,
		"loca": locations,
		"hmtx": metrics,
		"head": withUint16(s.source["head"], locationFormatAt, 1),
		"hhea": withUint16(s.source["hhea"], metricsCountAt, len(s.kept)),
		"maxp": withUint16(s.source["maxp"], glyphCountAt, len(s.kept)),
		"post": append([]byte(postWithoutNames), s.source["post"][4:postHeaderSize]...),
	}
	// The names hold the copyright and the licence, and the last four tables serve hinting.
	for _, tag := range []string{"OS/2", "name", "cvt ", "fpgm", "prep", "gasp"} {
		if table, ok := s.source[tag]; ok {
			subset[tag] = table
		}
	}
	return subset
}

func withUint16(table []byte, at, value int) []byte {
	table = slices.Clone(table)
	bigEndian.PutUint16(table[at:], uint16(value))
	return table
}

// outline returns a copy of a glyph's drawing, which is empty for a space.
func (s *subsetter) outline(glyph int) []byte {
	location := func(glyph int) int {
		if bigEndian.Uint16(s.source["head"][locationFormatAt:]) == 0 {
			return 2 * int(bigEndian.Uint16(s.source["loca"][2*glyph:]))
		}
		return int(bigEndian.Uint32(s.source["loca"][4*glyph:]))
	}
	return slices.Clone(s.source["glyf"][location(glyph):location(glyph+1)])
}

// metrics returns a glyph's advance and left bearing. Glyphs past the last full record share its advance.
func (s *subsetter) metrics(glyph int) []byte {
	table := s.source["hmtx"]
	records := int(bigEndian.Uint16(s.source["hhea"][metricsCountAt:]))
	if glyph < records {
		return table[4*glyph:][:4]
	}
	advance := table[4*(records-1):][:2]
	bearing := table[4*records+2*(glyph-records):][:2]
	return slices.Concat(advance, bearing)
}

// keepComponents keeps the glyphs that an outline is made of, as é is of e and an accent, and renumbers them in it.
func (s *subsetter) keepComponents(outline []byte) {
	const (
		headerSize    = 10
		wideArguments = 0x0001
		oneScale      = 0x0008
		moreFollow    = 0x0020
		twoScales     = 0x0040
		matrix        = 0x0080
	)
	if len(outline) == 0 || int16(bigEndian.Uint16(outline)) >= 0 {
		return
	}
	for component := outline[headerSize:]; ; {
		flags := bigEndian.Uint16(component)
		glyph := int(bigEndian.Uint16(component[2:]))
		bigEndian.PutUint16(component[2:], uint16(s.keep(glyph)))
		if flags&moreFollow == 0 {
			return
		}
		size := 6
		if flags&wideArguments != 0 {
			size = 8
		}
		switch {
		case flags&oneScale != 0:
			size += 2
		case flags&twoScales != 0:
			size += 4
		case flags&matrix != 0:
			size += 8
		}
		component = component[size:]
	}
}
