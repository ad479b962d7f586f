package sheet

import (
	"cmp"
	"encoding/xml"
	"math"
	"slices"
	"strconv"
	"strings"
)

// sheetReader is the state of a pass over a worksheet's XML.
type sheetReader struct {
	*workbook
	table
	row    row
	column int
	stored storedCell
	merged int // cells filled in so far
	// tooWide is the fault of the first cell beyond the last column that is kept.
	tooWide error
}

// storedCell is what the XML says of a cell besides its value.
type storedCell struct {
	kind, style          string
	hasFormula, hasValue bool
}

func (b *workbook) readWorksheet(part string) (*table, error) {
	r := &sheetReader{workbook: b, table: table{from1904: b.from1904}}
	err := b.scan(part, r.begin, r.end)
	return &r.table, cmp.Or(err, r.tooWide)
}

func attribute(element xml.StartElement, name string) string {
	if at := slices.IndexFunc(element.Attr, func(a xml.Attr) bool { return a.Name.Local == name }); at >= 0 {
		return element.Attr[at].Value
	}
	return ""
}

func (r *sheetReader) begin(element xml.StartElement) error {
	switch element.Name.Local {
	case "row":
		number, _ := strconv.Atoi(attribute(element, "r"))
		r.row, r.column = row{number: max(number, r.row.number+1)}, -1
		r.row.hidden, _ = strconv.ParseBool(attribute(element, "hidden"))
	case "c":
		r.column, r.stored = r.column+1, storedCell{kind: attribute(element, "t"), style: attribute(element, "s")}
		if name := attribute(element, "r"); name != "" {
			column, _, ok := cellAt(name)
			if !ok {
				return damagedWorkbook()
			}
			r.column = column
		}
	case "f":
		r.stored.hasFormula = true
	case "v", "is":
		r.stored.hasValue = true
	case "mergeCell":
		return r.fillDown(attribute(element, "ref"))
	}
	return nil
}

func (r *sheetReader) end(name, text string) (taken bool, err error) {
	switch name {
	case "c":
		c, ok := r.cell(r.stored, text)
		if !ok || r.column < 0 {
			return false, damagedWorkbook()
		}
		style, _ := strconv.Atoi(r.stored.style)
		c.struck = r.struck[style]
		r.tooWide = cmp.Or(r.tooWide, r.row.set(r.column, c))
		return true, nil
	case "row":
		err = r.add(r.row)
		r.row.cells = nil
	}
	return false, err
}

// cellAt reads a name such as B7 as its column, counted from 0, and its row, counted from 1.
func cellAt(name string) (column, row int, ok bool) {
	name = strings.ToUpper(strings.ReplaceAll(name, "$", ""))
	digits := strings.TrimLeft(name, "ABCDEFGHIJKLMNOPQRSTUVWXYZ")
	letters := name[:len(name)-len(digits)]
	row, err := strconv.Atoi(digits)
	if err != nil || row < 1 || letters == "" || len(letters) > len("XFD") {
		return 0, 0, false
	}
	for _, letter := range letters {
		column = 26*column + int(letter-'A') + 1
	}
	return column - 1, row, true
}

// fillDown gives every row of a merged range the value that it shows, and notes its width.
func (r *sheetReader) fillDown(cells string) error {
	from, to, _ := strings.Cut(cells, ":")
	column, top, fromOK := cellAt(from)
	lastColumn, bottom, toOK := cellAt(cmp.Or(to, from))
	if !fromOK || !toOK {
		return damagedWorkbook()
	}
	first, filled := slices.BinarySearchFunc(r.rows, top, func(r row, number int) int { return r.number - number })
	if filled && column < len(r.rows[first].cells) {
		r.rows[first].cells[column].width = lastColumn - column + 1
	}
	for i := first + 1; filled && i < len(r.rows) && r.rows[i].number <= bottom; i++ {
		if r.merged++; r.merged > maxRows*maxColumns {
			return damagedWorkbook()
		}
		if err := r.rows[i].set(column, r.rows[first].at(column)); err != nil {
			return err
		}
	}
	return nil
}

func (b *workbook) cell(stored storedCell, value string) (c cell, ok bool) {
	placeholder := b.uncalculated && value == "0"
	if stored.hasFormula && (!stored.hasValue || placeholder || value == "" && stored.kind != "str") {
		return cell{text: "=", kind: uncalculatedCell}, true
	}
	var format numberFormat
	if style, _ := strconv.Atoi(stored.style); style >= 0 && style < len(b.formats) {
		format = b.formats[style]
	}
	if value == "" {
		return cell{}, true
	}
	switch stored.kind {
	case "s":
		at, err := strconv.Atoi(value)
		if err != nil || at < 0 || at >= len(b.strings) {
			return cell{}, false
		}
		return format.textCell(b.strings[at]), true
	case "b":
		return cell{text: strings.ToUpper(strconv.FormatBool(value != "0"))}, true
	case "", "n":
		return b.number(value, format), true
	}
	return format.textCell(cellText(value)), true
}

func (b *workbook) number(value string, format numberFormat) cell {
	// Excel shows 15 digits; beyond them, and this near zero, lies the noise of its arithmetic.
	const digits, noise = 15, 1e-12
	number, err := strconv.ParseFloat(value, 64)
	if err != nil {
		return cell{text: value}
	}
	if day, ok := serialDate(number, b.from1904); ok && format.kind == dateCell {
		return cell{text: day, kind: dateCell}
	}
	if number, _ = strconv.ParseFloat(strconv.FormatFloat(number, 'g', digits, 64), 64); math.Abs(number) < noise {
		number = 0
	}
	return cell{
		text: strconv.FormatFloat(number, 'f', -1, 64) + format.unit, kind: cmp.Or(format.kind, numberCell),
		shown: format.show(number), oddFormat: format.odd,
	}
}

var escapedChar = pattern(`_x[0-9A-Fa-f]{4}_`)

func cellText(stored string) string {
	if strings.Contains(stored, "_x") {
		stored = escapedChar().ReplaceAllStringFunc(stored, func(escape string) string {
			code, _ := strconv.ParseUint(escape[2:6], 16, 16)
			return string(rune(code))
		})
	}
	return strings.TrimSpace(stored)
}
