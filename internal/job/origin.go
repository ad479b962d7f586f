package job

import (
	"cmp"
	"maps"
	"slices"

	"aligntool/internal/align"
	"aligntool/internal/tolerance"
	"aligntool/internal/units"
)

// originOf says how the values that stand in a set came in.
func (j *Job) originOf(set *Set) tolerance.Origin {
	var typed, gauged []Record
	for _, record := range set.standing() {
		if record.Source().Instrument == nil {
			typed = append(typed, record)
		} else {
			gauged = append(gauged, record)
		}
	}
	origin := set.typedOrigin(typed)
	if len(gauged) == 0 {
		return origin
	}
	// Another unit would be applied to the instrument's values too.
	origin.Bare = false
	origin.ChangedUnit = changedFormat(gauged)
	if !origin.Typed && set.Quantity.IsDial() && len(set.Missing()) == 0 {
		origin.Still = !set.moved() && !j.seenToMove(*gauged[0].Source().Instrument)
	}
	return origin
}

// standing returns the records whose values are in the set, without points that were taken again or are out of reach.
func (s *Set) standing() []Record {
	return slices.DeleteFunc(slices.Clone(s.Records), func(record Record) bool {
		point, isPoint := record.Change.(*Point)
		return isPoint && (point.Value == nil || !s.holds(record, point))
	})
}

// typedOrigin is bare only if some number named no unit, and all were read in the same one.
func (s *Set) typedOrigin(records []Record) tolerance.Origin {
	origin := tolerance.Origin{Typed: len(records) > 0}
	var mixed bool
	for _, record := range records {
		m := *record.Measurement()
		if m.Unit == "" {
			m.Unit = s.firstReleaseUnit()
			m.Bare = true
		}
		origin.Stated = m.Stated
		origin.InchStyle = origin.InchStyle || m.InchStyle
		if point, ok := record.Change.(*Point); ok && *point.Value == 0 {
			continue // Zero is the same in every unit.
		}
		mixed = mixed || origin.Unit != "" && origin.Unit != m.Unit
		origin.Unit = m.Unit
		origin.Bare = (origin.Bare || m.Bare) && !mixed
	}
	return origin
}

// firstReleaseUnit tells from its values how a set was typed, which the first release did not keep.
func (s *Set) firstReleaseUnit() units.Unit {
	var values []units.Length
	for _, point := range s.Dial.Points {
		values = append(values, point.Value)
	}
	if single := cmp.Or(s.Dial.TIR, s.Length); single != nil {
		values = append(values, *single)
	}
	if s.Alignment != nil {
		values = append(values, s.Alignment.Vertical.Offset, s.Alignment.Horizontal.Offset)
	}
	if slices.ContainsFunc(values, func(value units.Length) bool { return value%(units.Mil/200) != 0 }) {
		return units.MM
	}
	return units.Mils
}

// changedFormat reports whether one instrument wrote its values in two ways.
func changedFormat(records []Record) bool {
	formats := map[Instrument]string{}
	for _, record := range records {
		m := record.Measurement()
		if format := formats[*m.Source.Instrument]; format != "" && format != m.Format {
			return true
		}
		formats[*m.Source.Instrument] = m.Format
	}
	return false
}

// moved reports whether the set's values differ by more than a count.
func (s *Set) moved() bool {
	if s.Sweep != nil {
		return s.Sweep.TIRWithBumps > cmp.Or(s.Count, align.TypedCount)
	}
	return slices.ContainsFunc(s.Dial.Points, func(a units.Point) bool {
		return slices.ContainsFunc(s.Dial.Points, func(b units.Point) bool { return a.Value-b.Value > s.Count })
	})
}

// seenToMove reports whether an instrument moved in any set that stands, a runout's included.
func (j *Job) seenToMove(instrument Instrument) bool {
	sets := slices.Collect(maps.Values(j.runouts))
	for _, round := range j.Rounds() {
		sets = slices.AppendSeq(sets, maps.Values(round.Sets))
	}
	return slices.ContainsFunc(sets, func(set *Set) bool {
		by := set.Records[0].Source().Instrument
		return by != nil && *by == instrument && set.moved()
	})
}
