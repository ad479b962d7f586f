package sheet

import (
	"cmp"
	"slices"
	"strings"

	"aligntool/internal/units"
)

// widestReading is about the most that a dial shows on a machine that is far out of line.
const widestReading = 3 * units.Millimetre

// stray is a number that may be a reading, in a column that nothing explains.
type stray struct {
	column int
	// decimal tells a measurement from a count.
	decimal bool
}

// strayColumns are the unexplained columns that may hold readings: those from just before the first reading onwards,
// or all if the sheet has no readings.
func (h *header) strayColumns() (columns []int) {
	from := max(0, slices.IndexFunc(h.columns, func(c column) bool { return c.field.isReading() }))
	// A first column that is not read numbers the rows.
	for from > 1 && h.columns[from-1].field == "" {
		from--
	}
	for at := from; at < len(h.columns); at++ {
		if c := h.columns[at]; c.unexplained && !mentions(c.heading, known().Unrelated) {
			columns = append(columns, at)
		}
	}
	return columns
}

func endsInPosition(heading string) bool {
	parts := words(withoutBrackets(heading))
	return len(parts) > 0 && isPosition(parts[len(parts)-1])
}

// strays finds the numbers that a dial could have shown in the row's unit. Under a position, any number could be one.
func (r *rowReader) strays() (found []stray) {
	notation := units.Notation{Unit: cmp.Or(r.readIn, r.unit, r.bare.unit, units.MM), Comma: r.given.Decimal}
	for _, at := range r.strayColumns {
		c := r.row.at(at)
		if c.kind == dateCell || !strings.ContainsAny(units.Normalize(c.text), "123456789") {
			continue
		}
		length, notLength := notation.Length(strings.Replace(c.text, ",", ".", 1))
		isReading := notLength == nil && (length.Abs() <= widestReading || endsInPosition(r.header.columns[at].heading))
		if notLength != nil {
			set, err := notation.Readings(c.text)
			isReading = err == nil && len(set.Points) > 0
		}
		if isReading {
			found = append(found, stray{column: at, decimal: strings.ContainsAny(c.text, ".,")})
		}
	}
	return found
}

// resultColumn is one in which a sheet may give its own verdict.
type resultColumn struct {
	at int
	// headed says that its heading calls it a result, so that a mere cross counts too.
	headed bool
}

// resultColumns are the note and the unexplained columns, apart from those about the machine as found.
func (h *header) resultColumns() (columns []resultColumn) {
	for at, c := range h.columns {
		beforeWork := slices.ContainsFunc(known().AsFound, func(word string) bool {
			return strings.Contains(compact(c.heading), compact(word))
		})
		if (c.unexplained || c.field == noteField) && !beforeWork {
			columns = append(columns, resultColumn{at: at, headed: mentions(c.heading, known().Result)})
		}
	}
	return columns
}

// failedIn lists the columns in which the row says that it failed.
func (r *rowReader) failedIn() (columns []int) {
	for _, c := range r.resultColumns {
		plain := units.Normalize(r.row.at(c.at).text)
		if plain == "" {
			continue
		}
		says := func(text string) bool { return slices.Contains(r.failWords, compact(text)) }
		marked := c.headed && slices.Contains(known().FailedMarks, plain)
		if marked || says(plain) || says(clauseEnd().Split(plain, 2)[0]) {
			columns = append(columns, c.at)
		}
	}
	return columns
}
