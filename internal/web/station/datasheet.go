package station

import (
	"aligntool/internal/align"
	"aligntool/internal/catalog"
	"aligntool/internal/errs"
	"aligntool/internal/units"
)

// datasheet binds the figures of a coupling that no catalogue lists, starting from kept if there is one.
// It returns nil if nothing is filled in.
func (f *form) datasheet(kept *catalog.Datasheet, torque units.TorqueUnit) *catalog.Datasheet {
	var sheet catalog.Datasheet
	if kept != nil {
		sheet = *kept
	}
	f.text("sheet_name", &sheet.Name)
	f.text("sheet_source", &sheet.Source)
	f.sheetOffset(&sheet)
	f.sheetAngle(&sheet.MaxAngle)
	f.sheetLength("sheet_gap", &sheet.Gap)
	f.sheetLength("sheet_gap_tolerance", &sheet.GapTolerance)
	f.whole("sheet_bolts", &sheet.BoltCount)
	bind(f, "sheet_torque", &sheet.BoltTorque, in(torque, units.ParseTorque), unlessZero(units.Torque.String))
	if sheet == (catalog.Datasheet{}) {
		return nil
	}
	return &sheet
}

// sheetLength is in the sheet's own unit, which need not be that of the dials.
func (f *form) sheetLength(name string, at *units.Length) {
	unit := f.DistanceUnit()
	bind(f, "sheet_unit", &unit, units.ParseUnit, units.Unit.String)
	shown := func(length units.Length) string { return length.Exact(units.MM) + " mm" }
	bind(f, name, at, in(unit, units.ParseLength), unlessZero(shown))
}

// sheetOffset has no default for what the figure is: taking an offset for a TIR, or the reverse, is wrong by half.
func (f *form) sheetOffset(sheet *catalog.Datasheet) {
	var meaning string
	switch {
	case sheet.OffsetIsTIR:
		meaning = "tir"
	case sheet.MaxOffset > 0:
		meaning = "offset"
	}
	f.sheetLength("sheet_offset", &sheet.MaxOffset)
	f.text("sheet_offset_is", &meaning)
	sheet.OffsetIsTIR = meaning == "tir"
	if sheet.MaxOffset > 0 && meaning == "" {
		f.refuse("sheet_offset", errs.Invalidf("say whether the sheet's figure is an offset or a TIR"))
	}
}

func (f *form) sheetAngle(at *units.Length) {
	var unit string
	f.text("sheet_angle_unit", &unit)
	parse := func(text string) (units.Length, error) {
		if _, err := units.ParseNumber(text); err == nil {
			text += unit
		}
		angle, err := align.ParseAngle(text)
		return angle.Over(catalog.AnglesPer), err
	}
	bind(f, "sheet_angle", at, parse, unlessZero(func(rise units.Length) string { return rise.Exact(units.MM) + "mm/100mm" }))
}
