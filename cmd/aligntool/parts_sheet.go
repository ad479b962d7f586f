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

	part  catalog.Part
	rpm   units.Speed
	notes []lang.Text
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

	label, note, source lang.Text
}

// described returns the limit with its words, which JSON has in English.
func (l sheetLimit) described(label, note, source lang.Text) sheetLimit {
	l.label, l.Label = label, label.EN
	l.note, l.Note = note, note.EN
	l.source, l.Source = source, source.EN
	return l
}

func newPartSheet(part catalog.Part, rpm units.Speed) partSheet {
	s := partSheet{
		Part: part.Designation, Bores: part.Bores, Family: part.Family, Size: part.Size, Maker: part.Maker, Kind: part.Kind,
		Title: part.Title.EN, Source: part.Source, RatedTorqueNm: math.Round(part.RatedTorque.Nm()*10) / 10,
		FlangeDiameterMM: part.FlangeDiameter.MM(), MaxBoresMM: allInMM(part.MaxBores),
		SpacerLengthsMM: allInMM(part.SpacerLengths),
		Checks:          []sheetLimit{}, notes: slices.Clone(part.Notes), part: part, rpm: rpm,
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
		s.Checks = append(s.Checks, sheetLimit{ID: unknown.ID}.described(unknown.Label, unknown.Reason, lang.Text{}))
	}
	if top := limits.TopSpeed; top != nil {
		s.TopSpeedRPM = float64(top.RPM)
		speed := sheetLimit{ID: catalog.Speed, MaxRPM: top.RPM}
		s.Checks = append(s.Checks, speed.described(lang.T("Speed"), top.Note, catalog.Cite(top.Source)))
	}
	if bound := limits.SpeedBound; bound != nil {
		s.notes = append(s.notes, bound.Note)
	}
	if listed := limits.ListedSpeed; listed != nil {
		s.notes = append(s.notes, lang.F("The maker's selection tables list it up to %s.", listed.RPM))
	}
	s.Notes = englishLines(s.notes)
	if row := limits.General; row != nil {
		graded := func(id catalog.CheckID, label lang.Text, grades catalog.Grades) sheetLimit {
			limit := sheetLimit{ID: id, MaxMM: new(grades.Acceptable.MM()), ExcellentMM: new(grades.Excellent.MM())}
			return limit.described(label, lang.Text{}, lang.F("%s, the row for %s", catalog.Cite(row.Source), row.RPM))
		}
		s.General = []sheetLimit{
			graded(catalog.Offset, lang.T("Offset"), row.Offset),
			graded(catalog.Angle, lang.T("Angle, per 100 mm"), row.Angle),
			graded(tolerance.Spacer, lang.T("Offset, per 100 mm of spacer"), row.Spacer),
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
		row := sheetLimit{ID: limit.ID, FromRPM: from, BelowRPM: below, MaxMM: new(limit.Max.MM())}
		row = row.described(limit.Label, limit.Note, catalog.Cite(limit.Source))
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
		case s.Checks[last].bounds(units.Micrometres).Equal(row.bounds(units.Micrometres)) &&
			s.Checks[last].Source == row.Source:
			s.Checks[last].BelowRPM = below
		default:
			s.Checks = slices.Insert(s.Checks, last+1, row)
		}
	}
}

func (l sheetLimit) bounds(unit units.Unit) lang.Text {
	switch {
	case l.MaxRPM > 0:
		return lang.F("limit|at most %s", l.MaxRPM)
	case l.MaxMM == nil:
		return lang.T("limit|unknown")
	case l.MinMM != nil:
		return lang.F("range|%s to %s", units.FromMM(*l.MinMM).Number(unit), units.FromMM(*l.MaxMM).Format(unit))
	}
	return lang.F("limit|at most %s", l.format(*l.MaxMM, unit))
}

// format prints one of the limit's figures, and an angle in mil/in for those who work in inches.
func (l sheetLimit) format(mm float64, unit units.Unit) string {
	length := units.FromMM(mm)
	if tolerance.InMilsPerInch(l.ID, unit) {
		return tolerance.Check{ID: l.ID, Value: &length}.Figures(unit).Value
	}
	return length.Format(unit)
}

func (l sheetLimit) speeds() lang.Text {
	switch {
	case l.FromRPM > 0 && l.BelowRPM > 0:
		return lang.F("%s to under %s", l.FromRPM.Number(), l.BelowRPM)
	case l.FromRPM > 0:
		return lang.F("%s and over", l.FromRPM)
	case l.BelowRPM > 0:
		return lang.F("under %s", l.BelowRPM)
	}
	return lang.Text{}
}

func (s partSheet) print(out *printer, unit units.Unit) {
	var notes footnotes
	title := strings.TrimSpace(out.in(catalog.Cite(s.Maker)) + " " + out.in(s.part.Title))
	out.plain("%s: %s %s", s.part.Full, title, notes.marks(out.in(catalog.Cite(s.Source)))+notes.marks(out.cells(s.notes...)...))
	out.table(indented(slices.DeleteFunc(s.figures(out), func(row []string) bool { return row[1] == "" })))
	var rows [][]string
	for _, l := range s.Checks {
		label := tolerance.Check{ID: l.ID, Label: l.label}.LabelIn(unit)
		marks := notes.marks(out.cells(l.source, l.note)...)
		rows = append(rows, []string{"  " + out.in(label), out.in(l.bounds(unit)), out.in(l.speeds()), marks})
	}
	heading := lang.T("Installation limits")
	if s.rpm > 0 {
		heading = lang.F("Installation limits at %s", s.rpm)
	}
	if len(rows) > 0 {
		out.blank()
		out.plain("%s", heading)
		out.table(rows)
	}
	s.printGeneral(out, unit, &notes)
	out.blank()
	for i, note := range notes {
		out.plain("[%d] %s", i+1, note)
	}
}

func (s partSheet) printGeneral(out *printer, unit units.Unit, notes *footnotes) {
	hasOwn := slices.ContainsFunc(s.Checks, func(l sheetLimit) bool { return l.ID != catalog.Speed })
	if s.Kind != catalog.Coupling || hasOwn && s.General == nil {
		return
	}
	out.blank()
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
		label := l.label
		if tolerance.InMilsPerInch(l.ID, unit) {
			label = map[catalog.CheckID]lang.Text{
				catalog.Angle: lang.T("Angle"), tolerance.Spacer: lang.T("Spacer angle"),
			}[l.ID]
		}
		excellent := out.words("excellent %s", l.format(*l.ExcellentMM, unit))
		rows = append(rows, []string{"  " + out.in(label), out.in(l.bounds(unit)), excellent, notes.marks(out.in(l.source))})
	}
	out.table(rows)
}

func (s partSheet) figures(out *printer) [][]string {
	list := func(mm []float64) string {
		var numbers []string
		for _, value := range mm {
			numbers = append(numbers, figureOrBlank(value, "mm"))
		}
		return strings.ReplaceAll(strings.Join(numbers, ", "), " mm,", ",")
	}
	rows := [][]string{
		{out.words("Rated torque"), figureOrBlank(s.RatedTorqueNm, "N·m")},
		{out.words("Flange diameter"), figureOrBlank(s.FlangeDiameterMM, "mm")},
		{out.words("Largest bore"), list(slices.Compact(slices.Clone(s.MaxBoresMM)))},
		{out.words("Spacer lengths"), list(s.SpacerLengthsMM)},
	}
	clamp := s.part.Clamp
	if clamp == nil {
		return rows
	}
	rows = append(rows, []string{out.words("Rated thrust"), figureOrBlank(clamp.ThrustN/1000, "kN")})
	for _, on := range clamp.Shafts {
		carried := on.Torque.String()
		if on.Derived {
			carried += ". " + out.in(clamp.Family.Table().DerivedNote)
		}
		rows = append(rows, []string{out.words("On a %s shaft", on.Shaft), carried})
	}
	if fit, ok := clamp.Fit(); ok {
		rows = append(rows, []string{out.words("Fit"), out.words("shaft %s, bore %s", fit.Shaft, fit.Hub)})
	}
	for _, group := range s.part.BoltGroups() {
		if group.Torque > 0 {
			bolts := out.words("%d of %s at %s", group.Count, group.SizeName(), group.Torque)
			rows = append(rows, []string{out.in(group.Name), bolts})
		}
	}
	return append(rows, []string{out.words("Tightening"), fmt.Sprintf("aligntool bolts '%s'", s.part.Full)})
}
