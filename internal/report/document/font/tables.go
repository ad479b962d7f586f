package font

import (
	"encoding/binary"
	"maps"
	"math/bits"
	"slices"

	"aligntool/internal/errs"
)

// The layouts in this package are those of the OpenType specification, whose numbers are all big-endian.
var bigEndian = binary.BigEndian

const (
	trueTypeVersion = "\x00\x01\x00\x00"
	fileHeaderSize  = 12
	tableRecordSize = 16
)

// tables are the parts of a font file, by their four-letter tags.
type tables map[string][]byte

// TrueType returns a file that someone supplied as a plain TrueType font. Of a collection (.ttc) it returns the
// first font. The error says why the file cannot be embedded in a document, and what to use in its place.
func TrueType(data []byte) ([]byte, error) {
	const (
		embeddingAt  = 8 // The offset of fsType in the OS/2 table.
		embeddingAny = 0x000f
		restricted   = 0x0002
	)
	font, err := readTables(data)
	if err != nil {
		return nil, err
	}
	if font["CFF "] != nil || font["CFF2"] != nil {
		return nil, errs.Invalidf(
			"the font has PostScript (CFF) outlines, which the PDF cannot hold: use its TrueType (.ttf) edition")
	}
	if font["glyf"] == nil {
		return nil, errNotTrueType()
	}
	if os2 := font["OS/2"]; len(os2) >= embeddingAt+2 && bigEndian.Uint16(os2[embeddingAt:])&embeddingAny == restricted {
		return nil, errs.Invalidf("the font's licence forbids embedding it in a PDF: use another font")
	}
	return font.encode(), nil
}

func errNotTrueType() error {
	return errs.Invalidf("the file is not a TrueType font: use a .ttf or .ttc file")
}

func errCutShort() error {
	return errs.Invalidf("the font file is cut short or damaged: copy it again")
}

// readTables returns slices of data, after checking that each lies within it.
func readTables(data []byte) (tables, error) {
	header := data
	if len(data) >= fileHeaderSize+4 && string(data[:4]) == "ttcf" {
		first := uint64(bigEndian.Uint32(data[fileHeaderSize:]))
		header = data[min(first, uint64(len(data))):]
	}
	if len(header) < fileHeaderSize || !slices.Contains([]string{trueTypeVersion, "true", "OTTO"}, string(header[:4])) {
		return nil, errNotTrueType()
	}
	records := header[fileHeaderSize:]
	recordsSize := tableRecordSize * int(bigEndian.Uint16(header[4:]))
	if len(records) < recordsSize {
		return nil, errCutShort()
	}
	font := tables{}
	total := uint64(0)
	for record := range slices.Chunk(records[:recordsSize], tableRecordSize) {
		start := uint64(bigEndian.Uint32(record[8:]))
		length := uint64(bigEndian.Uint32(record[12:]))
		total += length
		if max(start+length, total) > uint64(len(data)) {
			return nil, errCutShort()
		}
		font[string(record[:4])] = data[start : start+length]
	}
	return font, nil
}

// encode writes the tables as a TrueType file.
func (t tables) encode() []byte {
	log2 := bits.Len(uint(len(t))) - 1
	searchRange := tableRecordSize << log2
	file := appendUint16s([]byte(trueTypeVersion), len(t), searchRange, log2, tableRecordSize*len(t)-searchRange)
	bodyStart := fileHeaderSize + tableRecordSize*len(t)
	var body []byte
	for _, tag := range slices.Sorted(maps.Keys(t)) {
		start := len(body)
		body = padded(append(body, t[tag]...))
		file = append(file, tag...)
		file = bigEndian.AppendUint32(file, checksum(body[start:]))
		file = appendUint32s(file, bodyStart+start, len(t[tag]))
	}
	return append(file, body...)
}

// padded lengthens data with zeros to a multiple of four bytes.
func padded(data []byte) []byte { return append(data, make([]byte, -len(data)&3)...) }

func checksum(table []byte) (sum uint32) {
	for word := range slices.Chunk(table, 4) {
		sum += bigEndian.Uint32(word)
	}
	return sum
}

func appendUint16s(data []byte, values ...int) []byte {
	for _, value := range values {
		data = bigEndian.AppendUint16(data, uint16(value))
	}
	return data
}

func appendUint32s(data []byte, values ...int) []byte {
	for _, value := range values {
		data = bigEndian.AppendUint32(data, uint32(value))
	}
	return data
}
