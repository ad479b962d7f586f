package sheet

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"

	"aligntool/internal/align"
	"aligntool/internal/job"
	"aligntool/internal/units"
)

// The beginnings of keys. A change in what a key is made of needs a new one, and a look-up of the old.
const (
	firstKeyPrefix = "sheet1:"
	keyPrefix      = "sheet2:"
)

// digest names an entry by its meaning, so that no way of saving or spelling it makes it new.
// Logbooks keep these keys: what a later release reads must add nothing to a row that lacks it.
func (e entry) digest() string {
	sum := sha256.New()
	setup := e.spec.Setup
	fmt.Fprintf(sum, "%q %q %q %s %q %q %q %d %d", units.Normalize(e.spec.Tag), units.Normalize(e.spec.Site), e.spec.Part,
		e.spec.RPM.Number(), e.spec.Date, gist(e.writtenBy), gist(e.note), setup.Sag.Abs(), setup.Diameter)
	for i, r := range e.rounds {
		if i > 0 {
			fmt.Fprintf(sum, " move %d %d %d", r.setup.Sag.Abs(), r.setup.Diameter, r.setup.Span)
		}
		r.writeKey(sum)
	}
	if e.spec.OrderNumber != "" || setup.Span != 0 || setup.Front != 0 || setup.Rear != 0 {
		fmt.Fprintf(sum, " %q %d %d %d", units.Normalize(e.spec.OrderNumber), setup.Span, setup.Front, setup.Rear)
	}
	return fmt.Sprintf("%x", sum.Sum(nil)[:16])
}

func (r round) writeKey(sum io.Writer) {
	length := func(name string, l *units.Length) {
		if l != nil {
			fmt.Fprintf(sum, " %s=%d", name, *l)
		}
	}
	for _, set := range r.dials {
		fmt.Fprintf(sum, " %s x=%v", string(set.Quantity), set.outOfReach)
		for _, point := range set.Points {
			length(fmt.Sprint(point.Degrees), &point.Value)
		}
		length("tir", set.TIR)
		length("closing", set.Closing)
	}
	if r.offset != nil {
		length("offset", r.offset.Length)
	}
	if r.spacing != nil {
		length("spacing", r.spacing.Length)
	}
	if r.alignment != nil {
		a := r.alignment.Alignment
		fmt.Fprintf(sum, " alignment=%d %.6f %d %.6f",
			a.Vertical.Offset, float64(a.Vertical.Angle), a.Horizontal.Offset, float64(a.Horizontal.Angle))
	}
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

// firstReleaseHeadings are all that the first release knew for the site, the person, the date and the note.
// The list is history, and never changes.
var firstReleaseHeadings = strings.Fields(`site plant 現場 現場名 工場 事業所
	by fitter millwright technician measuredby 作業者 作業者名 測定者 担当 担当者 実施者 氏名
	date day 日付 作業日 測定日 実施日 年月日 日時 note notes remark remarks comment comments 備考 メモ 注記 コメント`)

// firstReleaseKey is the key that the first release gave the row. That release read fewer columns, and took ditto
// marks and formatted numbers as they were stored. A row whose readings it dropped has no such key, and so is new.
func (r *rowReader) firstReleaseKey(e entry) string {
	if len(e.rounds) > 1 || e.spec.Setup.Method != "" {
		return ""
	}
	stored := func(f field) string {
		at := r.column(f)
		if at < 0 || f != tagField && !r.knownAtFirst(at) {
			return ""
		}
		c := r.row.at(at)
		if isBlank(c.text) {
			return ""
		}
		return cmp.Or(c.ditto, c.text)
	}
	e.spec.Tag = stored(tagField)
	e.spec.Site = stored(siteField)
	e.writtenBy = stored(byField)
	e.note = stored(noteField)
	if stored(dateField) == "" {
		e.spec.Date = ""
	}
	e.spec.OrderNumber = ""
	e.spec.Setup = align.Setup{Sag: e.spec.Setup.Sag, Diameter: e.spec.Setup.Diameter}
	return firstKeyPrefix + e.digest()
}

func (c *conventions) knownAtFirst(at int) bool {
	return slices.ContainsFunc(c.rows[c.header.main:c.header.at+1], func(r row) bool {
		return slices.Contains(firstReleaseHeadings, compact(r.at(at).text))
	})
}

// findJob returns the job that an earlier import made of the entry, or nil. A cancelled job does not count,
// but keeps its key, so the entry is then given the next key that is free.
func (e *entry) findJob(byKey func(key string) (*job.Job, error)) (*job.Job, error) {
	if e.firstKey != "" {
		j, err := byKey(e.firstKey)
		if err != nil || j != nil && j.Status != job.StatusCancelled {
			return j, err
		}
	}
	key := e.key
	for again := 2; ; again++ {
		j, err := byKey(e.key)
		if err != nil || j == nil || j.Status != job.StatusCancelled {
			return j, err
		}
		e.key = fmt.Sprintf("%s/%d", key, again)
	}
}
