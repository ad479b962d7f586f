package sheet

import (
	"cmp"
	"slices"

	"aligntool/internal/align"
	"aligntool/internal/errs"
	"aligntool/internal/job"
	"aligntool/internal/tolerance"
	"aligntool/internal/units"
)

func (r *rowReader) setup() align.Setup {
	setup := align.Setup{Diameter: orZero(r.length(diameterField))}
	if setup.Diameter != 0 {
		r.fail(diameterField, setup.Check())
	}
	if sag := r.length(sagField); sag != nil {
		setup.Sag = *sag
		setup.ZeroSag = *sag == 0
	}
	setup.Span = orZero(r.length(spanField))
	if setup.Span != 0 {
		r.fail(spanField, align.Setup{Span: setup.Span}.Check())
	}

	// Sheets also list the shims under "front foot". The feet bear on no verdict, so they never refuse a file.
	feet := align.Setup{Front: r.foot(frontField), Rear: r.foot(rearField)}
	if feet.Front == 0 && feet.Rear == 0 {
		return setup
	}
	if err := feet.Check(); err != nil {
		r.warnOnce("The feet's distances were left out where they cannot be right, as in row %d: %s", r.row.number, err)
		return setup
	}
	setup.Front = feet.Front
	setup.Rear = feet.Rear
	return setup
}

func (r *rowReader) foot(f field) units.Length {
	if !isNumber(r.row.at(r.column(f)).text) {
		return 0
	}
	return orZero(r.length(f))
}

// rounds are those of as found and as left that the row has readings for.
func (r *rowReader) rounds(setup align.Setup) (rounds []round) {
	for _, prefix := range r.prefixes {
		if round := r.round(prefix, setup); !round.isEmpty() {
			rounds = append(rounds, round)
		}
	}
	return rounds
}

// round reads the columns whose fields begin with prefix.
func (r *rowReader) round(prefix field, setup align.Setup) round {
	read := round{row: r.row.number, setup: setup}
	read.setup.Kit = r.sheet.site.ShimKit
	for _, quantity := range dials {
		if set := r.dial(prefix, quantity); set.TIR != nil || len(set.Points) > 0 {
			read.dials = append(read.dials, set)
			if quantity == job.Stationary || quantity == job.Movable {
				read.setup.Method = align.Reverse
			}
		}
	}
	read.alignment = r.alignment(prefix)
	if read.alignment != nil {
		if read.setup.Method == align.Reverse {
			r.fail(prefix+verticalOffsetField, errs.Invalidf(
				"the row has both reverse-dial readings and another system's result: leave out the columns of one"))
		}
		read.setup.Method = align.Typed
	}
	read.offset = r.lengthReading(prefix+offsetField, job.Offset)
	read.spacing = r.lengthReading(prefix+spacingField, job.Spacing)
	if read.spacing != nil {
		r.fail(prefix+spacingField, tolerance.ValidSpacing(*read.spacing.Length))
	}
	return read
}

// isDesign is true of a row whose only value is a spacing, as in a list of machines, unless it is headed as in the template.
func (r *rowReader) isDesign(rounds []round) bool {
	only := rounds[0]
	at := r.column(spacingField)
	if len(rounds) > 1 || only.dials != nil || only.alignment != nil || only.offset != nil || at < 0 {
		return false
	}
	heading := r.header.columns[at].heading
	hasDials := slices.ContainsFunc(r.header.columns, func(c column) bool { return c.field.isDial() })
	if r.header.columns[at].rank == 0 && !r.header.columns[at].picked || hasDials && isOneOf(heading, wordLists()["ja"].Fields[spacingField][:1]) {
		return false
	}
	r.warnOnce("Rows with nothing but column %s, such as row %d, are planned jobs: it may be the design value. "+
		"If it was measured, head it \"spacing\".", r.header.label(at), r.row.number)
	return true
}

// typed says how the values in some fields were written, so that the job can ask what it asks of typed ones.
func (r *rowReader) typed(quantity job.Quantity, fields ...field) job.Measurement {
	var unit units.Unit
	var texts []string
	inchStyle := false
	for _, f := range fields {
		if c := r.row.at(r.column(f)); c.text != "" {
			unit = cmp.Or(unit, r.unitOf(f))
			texts = append(texts, c.text)
			inchStyle = inchStyle || c.shown != "" && tolerance.InchStyle(c.shown)
		}
	}
	m := job.Measurement{Quantity: quantity, InchStyle: inchStyle}.Typed(unit, texts...)
	if quantity != job.Spacing {
		r.readIn = cmp.Or(r.readIn, m.Unit)
	}
	return m
}

func (r *rowReader) lengthReading(f field, quantity job.Quantity) *job.Reading {
	length := r.length(f)
	if length == nil {
		return nil
	}
	return &job.Reading{Measurement: r.typed(quantity, f), Length: length}
}

// alignment reads another system's offsets and angles, of which a row has all four or none.
func (r *rowReader) alignment(prefix field) *job.Reading {
	var missing []field
	for _, f := range alignmentFields {
		if r.cell(prefix+f).text == "" {
			missing = append(missing, prefix+f)
		}
	}
	if len(missing) > 0 {
		if len(missing) < len(alignmentFields) {
			r.fail(missing[0], errs.Invalidf("another system's result needs the offset and the angle in both planes: give %s too", missing[0]))
		}
		return nil
	}
	line := func(offset, angle field) (align.Line, string) {
		length := r.length(prefix + offset)
		if length == nil {
			r.fail(prefix+offset, errs.Invalidf("another system's result needs the offset and the angle in both planes: give %s too", prefix+offset))
		}
		slope, text := r.angle(prefix + angle)
		return align.Line{Offset: orZero(length), Angle: slope}, text
	}
	vertical, verticalText := line(verticalOffsetField, verticalAngleField)
	horizontal, horizontalText := line(horizontalOffsetField, horizontalAngleField)
	m := r.typed(job.Alignment, prefix+verticalOffsetField, prefix+horizontalOffsetField)
	return &job.Reading{
		Measurement: m.WithAngles(verticalText, horizontalText),
		Alignment:   &align.Alignment{Vertical: vertical, Horizontal: horizontal},
	}
}

// angle returns an angle, and its text with the unit.
func (r *rowReader) angle(f field) (align.Angle, string) {
	c := r.cell(f)
	text, err := r.marks.plain(c)
	r.fail(f, err)
	_, notBare := units.ParseNumber(text)
	if notBare == nil {
		text += cmp.Or(c.oddFormat, r.header.columns[r.column(f)].angleUnit, r.given.AngleUnit)
	}
	angle, err := align.ParseAngle(text)
	if err != nil && notBare == nil {
		err = Fault{Cause: err, Option: OptionAngleUnit}
	}
	r.fail(f, err)
	return angle, text
}

func (r *rowReader) dial(prefix field, quantity job.Quantity) dialSet {
	var set dialSet
	var read []field
	for i, degrees := range job.ClockPositions() {
		f := prefix + dialField(quantity, hours[i])
		if value := r.length(f); value != nil {
			set.Points = append(set.Points, units.Point{Degrees: degrees, Value: *value})
			read = append(read, f)
		} else if isOutOfReach(r.cell(f).text) {
			set.outOfReach = append(set.outOfReach, degrees)
		}
	}
	r.checkMixedUnits(read, set.Points)
	closing := prefix + dialField(quantity, closingEnding)
	set.Closing = r.length(closing)
	if set.Closing != nil && (len(set.Points) == 0 || set.Points[0].Degrees != 0) {
		r.fail(closing, errs.Invalidf("a closing reading needs a first one at 12 o'clock: fill that in, or clear this"))
	}
	tir := prefix + dialField(quantity, tirEnding)
	if len(read) > 0 {
		r.checkTIR(tir, set.Readings)
	} else {
		set.Readings = r.wholeSet(tir, r.column(prefix+dialField(quantity, hours[0])) >= 0)
		set.whole = true
		read = []field{tir}
	}
	if set.TIR != nil || len(set.Points) > 0 {
		set.Measurement = r.typed(quantity, read...)
	}
	return set
}

// wholeSet reads a cell that holds all that a dial showed: a TIR, or readings as they are typed on the command line.
func (r *rowReader) wholeSet(f field, besideEmptyReadings bool) units.Readings {
	if c := r.cell(f); c.kind == textCell && len(c.text) > len("0,0,0,") && !isNumber(c.text) {
		set, err := units.Notation{Unit: r.unitOf(f), Comma: r.given.Decimal}.Readings(c.text)
		if err == nil && set.TIR == nil {
			r.checkUnit(f, c)
			return set
		}
	}
	switch tir := r.tir(f); {
	case tir == nil:
	case *tir == 0 && besideEmptyReadings:
		r.fail(f, errs.Invalidf("a TIR of 0 beside empty readings may be a formula over nothing: clear it, or fill in the four readings"))
	default:
		return units.Readings{TIR: tir}
	}
	return units.Readings{}
}

func (r *rowReader) tir(f field) *units.Length {
	tir := r.length(f)
	if tir != nil && *tir < 0 {
		r.fail(f, errs.Invalidf("a TIR cannot be negative: leave out its sign, or give all four readings"))
		return nil
	}
	return tir
}

// checkTIR compares a TIR with the readings beside it, which say more. A formula over them need not have its value.
func (r *rowReader) checkTIR(f field, readings units.Readings) {
	if r.row.at(r.column(f)).kind == uncalculatedCell {
		return
	}
	if tir := r.tir(f); tir != nil && *tir > mostTIR(readings) {
		r.fail(f, errs.Invalidf("a TIR of %s is more than the readings beside it give: correct them, or clear one or the other", *tir))
	}
}

// mostTIR is the largest TIR that someone could fairly work out from readings.
func mostTIR(readings units.Readings) units.Length {
	low, high := readings.Points[0].Value, readings.Points[0].Value
	for _, point := range readings.Points {
		low, high = min(low, point.Value), max(high, point.Value)
	}
	swing, _ := align.Dial{Readings: readings}.Face(0) // zero with too few readings
	return max(high-low, swing.TIR.Value)
}
