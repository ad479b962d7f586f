package main

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"aligntool/internal/catalog"
	"aligntool/internal/lang"
	"aligntool/internal/tolerance"
	"aligntool/internal/units"
)

// partSheet is all that `parts` tells of one part.
type partSheet struct {
	Part             string       `json:"part"`
	Bores            string       `json:"bores,omitempty"`
	Family           string       `json:"family"`
	Size             string       `json:"size"`
	Maker            string       `json:"maker,omitempty"`
	Kind             catalog.Kind `json:"kind"`
	Title            string       `json:"title"`
	RatedTorqueNm    float64      `json:"rated_torque_nm,omitempty"`
	TopSpeedRPM      float64      `json:"top_speed_rpm,omitempty"`
	FlangeDiameterMM float64      `json:"flange_diameter_mm,omitempty"`
	MaxBoresMM       []float64    `json:"max_bores_mm,omitempty"`
	SpacerLengthsMM  []float64    `json:"spacer_lengths_mm,omitempty"`
	Checks           []sheetLimit `json:"checks"`
	// General is the general table's row, if a speed was given.
	General []sheetLimit `json:"general,omitempty"`
	Notes   []string     `json:"notes,omitempty"`
	Source  string       `json:"source"`

	part catalog.Part
	rpm  units.Speed
}

// sheetLimit is one limit over one range of speeds.
type sheetLimit struct {
	ID          catalog.CheckID `json:"id"`
	Label       string          `json:"label"`
	FromRPM     units.Speed     `json:"from_rpm,omitempty"`
	BelowRPM    units.Speed     `json:"below_rpm,omitempty"`
	MinMM       *float64        `json:"min_mm,omitempty"`
	MaxMM       *float64        `json:"max_mm,omitempty"`
	ExcellentMM *float64        `json:"excellent_mm,omitempty"`
	MaxRPM      units.Speed     `json:"max_rpm,omitempty"`
	Note        string          `json:"note,omitempty"`
	Source      string          `json:"source,omitempty"`
}

func newPartSheet(part catalog.Part, rpm units.Speed) partSheet {
	s := partSheet{
		Part: part.Designation, Bores: part.Bores, Family: part.Family, Size: part.Size, Maker: part.Maker, Kind: part.Kind,
		Title: part.Title.EN, Source: part.Source, RatedTorqueNm: math.Round(part.RatedTorque.Nm()*10) / 10,
		FlangeDiameterMM: part.FlangeDiameter.MM(), MaxBoresMM: allInMM(part.MaxBores),
		SpacerLengthsMM: allInMM(part.SpacerLengths),
		Checks:          []sheetLimit{}, Notes: englishLines(part.Notes), part: part, rpm: rpm,
	}
	if part.Clamp != nil {
		s.RatedTorqueNm = part.Clamp.Torque.Nm()
	}
	limits := part.Limits(rpm)
	if rpm > 0 {
		s.addLimits(limits, 0, 0)
	} else {
		s.addEveryBand()
	}
	for _, unknown := range limits.Unknown {
		s.Checks = append(s.Checks, sheetLimit{ID: unknown.ID, Label: unknown.Label.EN, Note: unknown.Reason.EN})
	}
	if top := limits.TopSpeed; top != nil {
		s.TopSpeedRPM = float64(top.RPM)
		s.Checks = append(s.Checks, sheetLimit{
			ID: catalog.Speed, Label: "Speed", MaxRPM: top.RPM, Note: top.Note.EN, Source: top.Source,
		})
	}
	if bound := limits.SpeedBound; bound != nil {
		s.Notes = append(s.Notes, bound.Note.EN)
	}
	if listed := limits.ListedSpeed; listed != nil {
		s.Notes = append(s.Notes, lang.F("The maker's selection tables list it up to %s.", listed.RPM).EN)
	}
	if row := limits.General; row != nil {
		graded := func(id catalog.CheckID, label string, grades catalog.Grades) sheetLimit {
			return sheetLimit{ID: id, Label: label, MaxMM: new(grades.Acceptable.MM()), ExcellentMM: new(grades.Excellent.MM()),
				Source: fmt.Sprintf("%s, the row for %s", row.Source, row.RPM)}
		}
		s.General = []sheetLimit{
			graded(catalog.Offset, "Offset", row.Offset),
			graded(catalog.Angle, "Angle, per 100 mm", row.Angle),
			graded(tolerance.Spacer, "Offset, per 100 mm of spacer", row.Spacer),
		}
	}
	return s
}

func (s *partSheet) addEveryBand() {
	edges := slices.Concat([]units.Speed{0}, s.part.SpeedEdges(), []units.Speed{0})
	for i, from := range edges[:len(edges)-1] {
		s.addLimits(s.part.Limits(cmp.Or(from, edges[i+1]/2)), from, edges[i+1])
	}
}

// addLimits puts each limit after those of the same check, or widens the last of them if it is the same.
func (s *partSheet) addLimits(limits catalog.Limits, from, below units.Speed) {
	all := limits.Checks
	if limits.Runout != nil {
		all = append(all, *limits.Runout)
	}
	for _, limit := range all {
		row := sheetLimit{ID: limit.ID, Label: limit.Label.EN, FromRPM: from, BelowRPM: below,
			MaxMM: new(limit.Max.MM()), Note: limit.Note.EN, Source: limit.Source}
		if limit.Min != nil {
			row.MinMM = new(limit.Min.MM())
		}
		last := len(s.Checks) - 1
		for last >= 0 && s.Checks[last].ID != row.ID {
			last--
		}
		switch {
		case last < 0:
			s.Checks = append(s.Checks, row)
		case s.Checks[last].bounds(units.Micrometres) == row.bounds(units.Micrometres) && s.Checks[last].Source == row.Source:
			s.Checks[last].BelowRPM = below
		default:
			s.Checks = slices.Insert(s.Checks, last+1, row)
		}
	}
}

func (l sheetLimit) bounds(unit units.Unit) string {
	switch {
	case l.MaxRPM > 0:
		return "at most " + l.MaxRPM.String()
	case l.MaxMM == nil:
		return "unknown"
	case l.MinMM != nil:
		return units.FromMM(*l.MinMM).Number(unit) + " to " + units.FromMM(*l.MaxMM).Format(unit)
	}
	return "at most " + l.format(*l.MaxMM, unit)
}

// format prints one of the limit's figures, and an angle in mil/in for those who work in inches.
func (l sheetLimit) format(mm float64, unit units.Unit) string {
	length := units.FromMM(mm)
	if tolerance.InMilsPerInch(l.ID, unit) {
		return tolerance.Check{ID: l.ID, Value: &length}.Figures(unit).Value
	}
	return length.Format(unit)
}

func (l sheetLimit) speeds() string {
	switch {
	case l.FromRPM > 0 && l.BelowRPM > 0:
		return l.FromRPM.Number() + " to under " + l.BelowRPM.String()
	case l.FromRPM > 0:
		return l.FromRPM.String() + " and over"
	case l.BelowRPM > 0:
		return "under " + l.BelowRPM.String()
	}
	return ""
}

func (s partSheet) print(out *printer, unit units.Unit) {
	var notes footnotes
	out.line("%s: %s %s", s.part.Full, strings.TrimSpace(s.Maker+" "+s.Title), notes.marks(slices.Concat([]string{s.Source}, s.Notes)...))
	out.table(slices.DeleteFunc(s.figures(), func(row []string) bool { return row[1] == "" }))
	var rows [][]string
	for _, l := range s.Checks {
		label := tolerance.Check{ID: l.ID, Label: lang.Verbatim(l.Label)}.LabelIn(unit)
		rows = append(rows, []string{"  " + label.EN, l.bounds(unit), l.speeds(), notes.marks(l.Source, l.Note)})
	}
	heading := "Installation limits"
	if s.rpm > 0 {
		heading += " at " + s.rpm.String()
	}
	if len(rows) > 0 {
		out.line("")
		out.line("%s", heading)
		out.table(rows)
	}
	s.printGeneral(out, unit, &notes)
	out.line("")
	for i, note := range notes {
		out.line("[%d] %s", i+1, note)
	}
}

func (s partSheet) printGeneral(out *printer, unit units.Unit, notes *footnotes) {
	hasOwn := slices.ContainsFunc(s.Checks, func(l sheetLimit) bool { return l.ID != catalog.Speed })
	if s.Kind != catalog.Coupling || hasOwn && s.General == nil {
		return
	}
	out.line("")
	switch {
	case hasOwn:
		out.line("General table: it judges what the limits above leave open, and is otherwise advice")
	case s.General != nil:
		out.line("General table: it judges this coupling, whose maker gives no misalignment limit")
	case s.rpm > 0:
		out.line("The maker gives no limit, and the general table ends below %s: set the site's own.", s.rpm)
	default:
		out.line("The maker gives no misalignment limit, so the general table judges it: give --rpm to see the row.")
	}
	var rows [][]string
	for _, l := range s.General {
		label := l.Label
		if tolerance.InMilsPerInch(l.ID, unit) {
			label = map[catalog.CheckID]string{catalog.Angle: "Angle", tolerance.Spacer: "Spacer angle"}[l.ID]
		}
		excellent := "excellent " + l.format(*l.ExcellentMM, unit)
		rows = append(rows, []string{"  " + label, l.bounds(unit), excellent, notes.marks(l.Source)})
	}
	out.table(rows)
}

func (s partSheet) figures() [][]string {
	list := func(mm []float64) string {
		var numbers []string
		for _, value := range mm {
			numbers = append(numbers, figureOrBlank(value, "mm"))
		}
		return strings.ReplaceAll(strings.Join(numbers, ", "), " mm,", ",")
	}
	rows := [][]string{
		{"  Rated torque", figureOrBlank(s.RatedTorqueNm, "N·m")},
		{"  Flange diameter", figureOrBlank(s.FlangeDiameterMM, "mm")},
		{"  Largest bore", list(slices.Compact(slices.Clone(s.MaxBoresMM)))},
		{"  Spacer lengths", list(s.SpacerLengthsMM)},
	}
	clamp := s.part.Clamp
	if clamp == nil {
		return rows
	}
	rows = append(rows, []string{"  Rated thrust", figureOrBlank(clamp.ThrustN/1000, "kN")})
	for _, on := range clamp.Shafts {
		carried := on.Torque.String()
		if on.Derived {
			carried += ". " + clamp.Family.Table().DerivedNote.EN
		}
		rows = append(rows, []string{"  On a " + on.Shaft.String() + " shaft", carried})
	}
	if fit, ok := clamp.Fit(); ok {
		rows = append(rows, []string{"  Fit", fmt.Sprintf("shaft %s, bore %s", fit.Shaft, fit.Hub)})
	}
	for _, group := range s.part.BoltGroups() {
		if group.Torque > 0 {
			bolts := fmt.Sprintf("%d of %s at %s", group.Count, group.SizeName(), group.Torque)
			rows = append(rows, []string{"  " + group.Name.EN, bolts})
		}
	}
	return append(rows, []string{"  Tightening", fmt.Sprintf("aligntool bolts '%s'", s.part.Full)})
}
