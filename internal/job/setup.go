package job

import (
	"cmp"

	"aligntool/internal/align"
	"aligntool/internal/lang"
	"aligntool/internal/tolerance"
	"aligntool/internal/units"
)

// SetUp replaces the method, dimensions and targets, from the present round on.
type SetUp struct {
	align.Setup
	// Fixes names the doubt whose fix this set-up is.
	Fixes tolerance.DoubtID `json:"fixes,omitempty"`
}

func (*SetUp) kind() string { return "job.setup" }

func (s *SetUp) prepare(w *Writer) error {
	if err := cmp.Or(w.job.admitsAlignment(), s.Check()); err != nil {
		return err
	}
	if savedAlike(s.Setup, w.job.AsLeft().Setup) {
		return errNothingNew
	}
	return w.upgradeRules()
}

func (s *SetUp) apply(j *Job, _ Record) {
	if last := j.AsLeft(); last != nil {
		last.Setup = s.Setup
	}
}

func (s *SetUp) describe(_ *Job, unit units.Unit) lang.Text {
	return lang.F("Set-up: %s", DescribeSetup(s.Setup, unit))
}

// DescribeSetup lists what in a set-up bears on the verdict and the moves.
func DescribeSetup(s align.Setup, unit units.Unit) lang.Text {
	items := []lang.Text{s.Method.Label()}
	for _, item := range []struct {
		label lang.Text
		value units.Length
	}{
		{lang.T("diameter"), s.Diameter}, {lang.T("span"), s.Span},
		{lang.T("distance to|front feet"), s.Front}, {lang.T("distance to|rear feet"), s.Rear},
		{lang.T("sag"), s.Sag}, {lang.T("face sag"), s.FaceSag},
		{lang.T("sag on S"), *cmp.Or(s.StationarySag, new(units.Length))},
		{lang.T("centre"), *cmp.Or(s.Centre, new(units.Length))}, {lang.T("flex span"), s.FlexSpan},
		{lang.T("intended vertical offset"), s.Target.Intended.Vertical.Offset},
		{lang.T("intended horizontal offset"), s.Target.Intended.Horizontal.Offset},
	} {
		if item.value != 0 {
			items = append(items, lang.F("%s %s %s", item.label, item.value.Exact(unit), unit))
		}
	}
	for _, item := range []struct {
		label lang.Text
		is    bool
	}{
		{lang.T("bracket on M"), s.BracketOnMovable}, {lang.T("back of the flange"), s.BackOfFlange},
		{lang.T("opposed dials"), s.Opposed}, {lang.T("detectors count outward"), s.LaserOutward},
		{lang.T("filed as read"), s.AsRead}, {lang.T("no sag"), s.ZeroSag},
		{lang.T("flexes at S"), s.FlexibleEnd == align.StationaryEnd}, {lang.T("flexes at M"), s.FlexibleEnd == align.MovableEnd},
		{lang.T("thermal targets"), s.Target.Thermal()},
	} {
		if item.is {
			items = append(items, item.label)
		}
	}
	return lang.List(items)
}
