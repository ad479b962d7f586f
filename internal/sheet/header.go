package sheet

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"aligntool/internal/errs"
	"aligntool/internal/job"
	"aligntool/internal/units"
)

// moreHeaderRows is how many rows above its main one a header may have, and how many below.
const moreHeaderRows = 2

// partlyRead is added to the rank of a heading of which only one row is understood.
const partlyRead = 100

// header is the rows of a table that read best as its headings.
type header struct {
	// main is the row that names the machine, and at the header's last row, among the table's rows.
	main, at int
	columns  []column
	score    int
	// complete says that it has all the columns that a job needs.
	complete bool
}

type column struct {
	// heading is the column's text in every row of the header, from the top down.
	heading string
	// name tells the column from all others, in a [Mapping].
	name string
	sense
	// picked says that the user said what the column is.
	picked bool
	// unclear says that the user has yet to say so.
	unclear bool
	// unexplained says that it is left out only because its heading is not known.
	unexplained bool
	// outranked is the field that it would be, if another column were not more surely so.
	outranked field
}

// index is the column of a field, or -1.
func (h *header) index(f field) int {
	for at := range h.columns {
		if h.columns[at].field == f {
			return at
		}
	}
	return -1
}

// label names a column in a fault.
func (h *header) label(at int) string {
	if at >= len(h.columns) || h.columns[at].heading == "" {
		return columnLetter(at)
	}
	return fmt.Sprintf("%s (%.40s)", columnLetter(at), h.columns[at].heading)
}

func (t *table) body() []row { return t.rows[min(t.header.at+1, len(t.rows)):] }

// findHeader takes the rows with the most known headings or, in an unknown language, with the most words.
func (t *table) findHeader() {
	for main := range min(len(t.rows), headerWithin) {
		if t.header.score > 0 && main <= t.header.at {
			continue
		}
		if h := t.headerAt(main); h.score > t.header.score {
			t.header = h
		}
	}
}

// headerAt takes a row for the header's main one.
func (t *table) headerAt(main int) header {
	const perKnownHeading, ifComplete = 4, 8 * maxColumns
	h := header{main: main, at: main}
	keys := keyColumns(t.rows[main])
	for h.at < min(main+moreHeaderRows, len(t.rows)-1) && continuesHeader(t.rows[main], t.rows[h.at+1], keys) {
		h.at++
	}
	rows := slices.Concat(t.groupRows(main, keys), t.rows[main:h.at+1])
	for at, parts := range stackHeadings(rows) {
		h.addColumn(parts)
		h.columns[at].pick(t.given.Columns)
		if h.columns[at].field != "" {
			h.score += perKnownHeading
		}
		if isWords(t.rows[main].at(at).text) {
			h.score++
		}
	}
	h.complete = h.index(tagField) >= 0 && (h.index(partField) >= 0 || t.given.Part != "")
	if h.complete {
		h.score += ifComplete
	}
	return h
}

func isWords(text string) bool {
	return text != "" && unicode.IsLetter([]rune(text[:min(len(text), 4)])[0])
}

// addColumn adds the next column, whose heading has a part from each row of the header.
func (h *header) addColumn(parts []string) {
	c := column{heading: strings.Join(strings.Fields(strings.Join(parts, " ")), " "), sense: readParts(parts)}
	c.name = fmt.Sprintf("%.*s", job.MaxName, c.heading)
	taken := slices.ContainsFunc(h.columns, func(other column) bool { return strings.EqualFold(other.name, c.name) })
	if c.name == "" || taken {
		c.name = strings.TrimSpace(c.name + " (" + columnLetter(len(h.columns)) + ")")
	}
	h.columns = append(h.columns, c)
}

// readParts reads a heading of several rows. A measurement needs all of them understood:
// "Dia" under "Impeller" is not the face's diameter. "RPM" under "Motor" is still the speed.
func readParts(parts []string) sense {
	s := readHeading(strings.Join(parts, " "))
	if s.field != "" || len(parts) < 2 || slices.ContainsFunc(parts, hasHash) {
		return s
	}
	last := len(parts) - 1
	if s = readHeading(strings.Join(parts[:last], " ")); s.takeUnit(parts[last]) {
		return s
	}
	for _, part := range slices.Backward(parts) {
		if s = readHeading(part); s.field != "" && !s.field.isMeasured() {
			s.rank += partlyRead
			return s
		}
	}
	return sense{}
}

// keyColumns are those that every job fills: the tag and the part or, failing them, a row's first two.
func keyColumns(main row) []int {
	var named, filled []int
	for at, c := range main.cells {
		if namesKey(c.text) {
			named = append(named, at)
		}
		if c.text != "" && len(filled) < 2 {
			filled = append(filled, at)
		}
	}
	if named != nil {
		return named
	}
	return filled
}

func namesKey(text string) bool {
	f := known().headings[compact(text)].field
	return f == tagField || f == partField
}

// continuesHeader is true of a row of positions or units below the main one.
func continuesHeader(main, next row, keys []int) bool {
	if len(keys) == 0 || len(keys) == 1 && !namesKey(main.at(keys[0]).text) || hasHash(next.at(0).text) {
		return false
	}
	for at, c := range next.cells {
		switch {
		case isBlank(c.text) || c.text == main.at(at).text:
		case slices.Contains(keys, at), namesKey(c.text), isNumber(c.text) && !isPosition(c.text):
			return false
		}
	}
	return true
}

func isPosition(text string) bool {
	for _, names := range known().Positions {
		if isOneOf(text, names) && !strings.ContainsAny(text, ".,") {
			return true
		}
	}
	return false
}

// groupRows are the rows just above the main one, with only those cells that head a group of columns.
func (t *table) groupRows(main int, keys []int) (rows []row) {
	for at := main - 1; at >= max(0, main-moreHeaderRows) && t.rows[at].number+1 == t.rows[at+1].number; at-- {
		above := t.rows[at]
		if hasHash(above.at(0).text) {
			break
		}
		groups := row{cells: slices.Clone(above.cells)}
		for i, c := range above.cells {
			coversKey := slices.ContainsFunc(keys, func(key int) bool { return i <= key && key < i+max(c.width, 1) })
			isLabelled := isLabel(above.at(i - 1).text)
			if c.text != "" && !isGroup(c.text, i == 0 || coversKey && c.width > 2 || isLabelled) {
				// It still ends the group to its left.
				groups.cells[i] = cell{width: 1}
			}
		}
		rows = slices.Insert(rows, 0, groups)
	}
	return rows
}

// isLabel is true of a form's "Date:", whose value is in the next cell.
func isLabel(text string) bool {
	f := known().headings[compact(text)].field
	return strings.HasSuffix(units.Normalize(text), ":") || f == dateField || f == byField || f == siteField
}

// isGroup tells the heading of a group of columns from a title or a form's field. Words that
// are not known count as a heading, unless they stand where titles do.
func isGroup(text string, placedAsTitle bool) bool {
	bare := withoutBrackets(text)
	switch {
	case lookUp(bare).field.isDial(), stageOf(bare) != "":
		return true
	case placedAsTitle, strings.ContainsAny(bare, "0123456789"), mentions(bare, known().Title):
		return false
	case mentions(bare, known().Limit):
		return true
	}
	return bare != "" && !isLabel(bare) && !strings.Contains(bare, ":") && spokenUnit(bare) == ""
}

// stackHeadings gives each column the parts of its heading. A group's heading reaches as far as it is merged or,
// if it is not, over the empty cells to its right that have something below them.
func stackHeadings(rows []row) [][]string {
	width := 0
	for _, r := range rows {
		width = max(width, len(r.cells))
	}
	stacks := make([][]string, width)
	// starts marks the columns at which some group of a higher row begins.
	starts := make([]bool, width)
	for level, r := range rows {
		from := -1
		for at := range width {
			if r.at(at) != (cell{}) {
				from = at
			} else if starts[at] && r.at(from).width == 0 || from >= 0 && !reaches(r.at(from), from, at, rows[level+1:]) {
				from = -1
			}
			starts[at] = starts[at] || r.at(at).text != ""
			if text := r.at(from).text; !isBlank(text) && !slices.Contains(stacks[at], text) {
				stacks[at] = append(stacks[at], text)
			}
		}
	}
	return stacks
}

// reaches reports whether the heading in one column also stands over a later one.
func reaches(group cell, from, to int, below []row) bool {
	under := func(at int) string {
		var text string
		for _, r := range below {
			text = cmp.Or(text, r.at(at).text)
		}
		return text
	}
	switch first, own := readHeading(under(from)).field, under(to); {
	case own == "":
		return false
	case group.width > 0:
		return to < from+group.width
	case under(from) == "", first != "" && !first.isMeasured():
		return false
	default:
		// "Sag" after the four columns of "Face" stands by itself.
		standsAlone := readHeading(own).field != "" && readHeading(group.text+" "+own).field == ""
		return !standsAlone || !readHeading(group.text).field.isDial()
	}
}

func (t *table) noHeader() error {
	const wanted = "tag, part, rpm"
	recognised := 0
	for _, c := range t.header.columns {
		if c.field != "" {
			recognised++
		}
	}
	if recognised < 2 {
		return Fault{Option: OptionMapping, Cause: errs.Invalidf(
			"none of the first %d rows is a header with the columns %s: say what the columns are, or start from the template",
			headerWithin, wanted)}
	}
	missing := tagField
	if t.header.index(tagField) >= 0 {
		missing = partField
	}
	return Fault{Row: t.rows[t.header.main].number, Option: OptionMapping, Cause: errs.Invalidf(
		"the header has no column %s (%s): say which it is, or add it", missing, spellings()[missing][0])}
}
