package sheet

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"aligntool/internal/job"
	"aligntool/internal/units"
)

// unknownPerson is the author of a row that names no one: every entry needs one.
const unknownPerson = "unknown"

// entry is what one row means.
type entry struct {
	row             int
	key             string
	by, note        string
	spec            job.Spec
	dials           []dialSet
	offset, spacing *units.Length
}

// dialSet is one dial's columns. A position that is neither read nor out of reach was left empty.
type dialSet struct {
	quantity job.Quantity
	units.Readings
	outOfReach []float64
}

// keyOf names a row by its meaning, so that no way of saving or spelling it makes it new.
// Logbooks keep these keys: a change here needs a new prefix and a look-up of the old one.
func keyOf(e entry, writtenBy string) string {
	sum := sha256.New()
	fmt.Fprintf(sum, "%q %q %q %s %q %q %q %d %d", units.Normalize(e.spec.Tag), units.Normalize(e.spec.Site), e.spec.Part, e.spec.RPM.Number(),
		e.spec.Date, gist(writtenBy), gist(e.note), e.spec.Setup.Sag.Abs(), e.spec.Setup.Diameter)
	length := func(name string, l *units.Length) {
		if l != nil {
			fmt.Fprintf(sum, " %s=%d", name, *l)
		}
	}
	for _, set := range e.dials {
		fmt.Fprintf(sum, " %s x=%v", string(set.quantity), set.outOfReach)
		for _, point := range set.Points {
			length(fmt.Sprint(point.Degrees), &point.Value)
		}
		length("tir", set.TIR)
		length("closing", set.Closing)
	}
	length("offset", e.offset)
	length("spacing", e.spacing)
	return fmt.Sprintf("sheet1:%x", sum.Sum(nil)[:16])
}

// gist leaves out the spaces and punctuation that editors and code pages alter.
func gist(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.In(r, unicode.Letter, unicode.Digit, unicode.Mark) {
			return r
		}
		return -1
	}, units.Normalize(text))
}

// changes are the entries that follow the job's opening.
func (e entry) changes(file string) (changes []job.Change) {
	of := func(quantity job.Quantity) job.Measurement {
		return job.Measurement{Quantity: quantity, Source: job.Source{Kind: job.SourceImported, File: fmt.Sprintf("%s:%d", file, e.row)}}
	}
	for _, set := range e.dials {
		changes = append(changes, set.changes(of(set.quantity))...)
	}
	if e.offset != nil {
		changes = append(changes, &job.Reading{Measurement: of(job.Offset), Length: e.offset})
	}
	if e.spacing != nil {
		changes = append(changes, &job.Reading{Measurement: of(job.Spacing), Length: e.spacing})
	}
	if e.note != "" {
		changes = append(changes, &job.Note{Text: e.note})
	}
	return changes
}

// changes saves a set with gaps as points, which tell a position out of reach from one still to read.
func (s dialSet) changes(m job.Measurement) (changes []job.Change) {
	if s.TIR != nil || len(s.Points) == len(hours) {
		return []job.Change{&job.Reading{Measurement: m, Dial: &s.Readings}}
	}
	id := job.NewID()
	for _, degrees := range job.ClockPositions() {
		if at := slices.IndexFunc(s.Points, func(p units.Point) bool { return p.Degrees == degrees }); at >= 0 {
			changes = append(changes, &job.Point{Measurement: m, Set: id, Degrees: degrees, Value: &s.Points[at].Value})
		} else if slices.Contains(s.outOfReach, degrees) {
			changes = append(changes, &job.Point{Measurement: m, Set: id, Degrees: degrees})
		}
	}
	if s.Closing != nil {
		changes = append(changes, &job.Point{Measurement: m, Set: id, Value: s.Closing, Closing: true})
	}
	return changes
}

func orZero(l *units.Length) units.Length { return *cmp.Or(l, new(units.Length)) }
