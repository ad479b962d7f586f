package sheet

import (
	"slices"
	"strings"

	"aligntool/internal/job"
	"aligntool/internal/lang"
)

// field is a column that import knows, by its standard heading.
type field string

const (
	tagField      field = "tag"
	siteField     field = "site"
	partField     field = "part"
	rpmField      field = "rpm"
	byField       field = "by"
	dateField     field = "date"
	orderField    field = "order"
	stageField    field = "stage"
	unitField     field = "unit"
	noteField     field = "note"
	offsetField   field = "offset"
	spacingField  field = "spacing"
	sagField      field = "sag"
	diameterField field = "diameter"
	spanField     field = "span"
	frontField    field = "front"
	rearField     field = "rear"

	verticalOffsetField   field = "vertical_offset"
	verticalAngleField    field = "vertical_angle"
	horizontalOffsetField field = "horizontal_offset"
	horizontalAngleField  field = "horizontal_angle"
)

// A dial's columns are its name with an hour or one of these, like rim_12.
const (
	tirEnding     = "tir"
	closingEnding = "closing"
)

// asFoundPrefix puts a reading in the round before the move, like as_found_rim_12.
const asFoundPrefix = "as_found_"

// hours are in the order of [job.ClockPositions].
var hours = [...]string{"12", "3", "6", "9"}

var dials = [...]job.Quantity{job.Rim, job.Face, job.Gap, job.Stationary, job.Movable}

var alignmentFields = []field{verticalOffsetField, verticalAngleField, horizontalOffsetField, horizontalAngleField}

func dialField(dial job.Quantity, ending string) field { return field(string(dial) + "_" + ending) }

// plain is the field without its round.
func (f field) plain() field { return field(strings.TrimPrefix(string(f), asFoundPrefix)) }

func (f field) isDial() bool {
	name, _, _ := strings.Cut(string(f.plain()), "_")
	return slices.Contains(dials[:], job.Quantity(name))
}

// isReading is true of what is measured anew in each round.
func (f field) isReading() bool {
	plain := f.plain()
	return f.isDial() || plain == offsetField || plain == spacingField || slices.Contains(alignmentFields, plain)
}

func (f field) isAngle() bool { return strings.HasSuffix(string(f), "_angle") }

// isTaped is true of the dimensions that only a tape gives, and never a dial.
func (f field) isTaped() bool { return f == spanField || f == frontField || f == rearField }

// isMeasured is true of every length and angle.
func (f field) isMeasured() bool {
	return f.isReading() || f.isTaped() || f == sagField || f == diameterField
}

func (f field) isLength() bool { return f.isMeasured() && !f.isAngle() }

// Meaning is something that a column can be taken for.
type Meaning struct {
	// Name is the standard heading, as a [Mapping] has it.
	Name  string
	Label lang.Text
}

// MeaningGroup is a part of the list from which a user picks.
type MeaningGroup struct {
	Label    lang.Text
	Meanings []Meaning
}

// Meanings lists all that a column can be taken for, apart from [Skip].
func Meanings() []MeaningGroup {
	of := func(f field, label lang.Text) Meaning { return Meaning{string(f), label} }
	groups := []MeaningGroup{
		{lang.T("columns|The job"), []Meaning{
			of(tagField, lang.T("tag")), of(partField, lang.T("part")), of(rpmField, lang.T("speed")),
			of(byField, lang.T("name of the person")), of(dateField, lang.T("column|date")),
			of(siteField, lang.T("site")), of(orderField, lang.T("order number")), of(unitField, lang.T("unit")),
			of(stageField, lang.T("as found or as left")), of(noteField, lang.T("note")),
		}},
		{lang.T("columns|Readings, or as left"), readingMeanings()},
		{lang.T("columns|Dimensions"), []Meaning{
			of(sagField, lang.T("sag")), of(diameterField, lang.T("diameter")), of(spanField, lang.T("span")),
			of(frontField, lang.T("distance to|front feet")), of(rearField, lang.T("distance to|rear feet")),
		}},
	}
	found := MeaningGroup{Label: lang.T("columns|Readings as found")}
	for _, m := range readingMeanings() {
		found.Meanings = append(found.Meanings, Meaning{asFoundPrefix + m.Name, lang.F("as found: %s", m.Label)})
	}
	return append(groups, found)
}

func readingMeanings() (all []Meaning) {
	add := func(f field, label lang.Text) { all = append(all, Meaning{string(f), label}) }
	for _, dial := range dials {
		for i, degrees := range job.ClockPositions() {
			add(dialField(dial, hours[i]), lang.F("%s, %s", dial.Label(), job.Position(degrees)))
		}
		add(dialField(dial, closingEnding), lang.F("%s, back at 12", dial.Label()))
		add(dialField(dial, tirEnding), lang.F("%s, %s", dial.Label(), lang.Verbatim("TIR")))
	}
	add(offsetField, job.Offset.Label())
	add(spacingField, job.Spacing.Label())
	add(verticalOffsetField, lang.T("column|vertical offset"))
	add(verticalAngleField, lang.T("column|vertical angle"))
	add(horizontalOffsetField, lang.T("column|horizontal offset"))
	add(horizontalAngleField, lang.T("column|horizontal angle"))
	return all
}
