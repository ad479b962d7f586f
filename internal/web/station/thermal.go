package station

import (
	"maps"
	"strings"

	"aligntool/internal/align"
	"aligntool/internal/errs"
	"aligntool/internal/units"
)

// thermal binds the cold targets, and each pair of feet's growth.
func (f *form) thermal(target *align.Target) {
	f.coldLine("cold_vertical", &target.Cold.Vertical)
	f.coldLine("cold_horizontal", &target.Cold.Horizontal)
	growth := map[align.Foot]units.Length{}
	for _, foot := range align.Feet() {
		if rise := f.growth(foot, target.Growth[foot]); rise != 0 {
			growth[foot] = rise
		}
	}
	if !maps.Equal(growth, target.Growth) {
		target.Growth = growth
	}
}

func (f *form) coldLine(name string, line *align.Line) {
	f.length(name+"_offset", &line.Offset, f.Unit())
	inMrad := func(angle align.Angle) string { return formatNumber(float64(angle)) + " mrad" }
	bind(f, name+"_angle", &line.Angle, align.ParseAngle, unlessZero(inMrad))
}

// TemperatureUnit is the scale that goes with the form's lengths.
func (f *form) TemperatureUnit() string {
	if f.Unit().Imperial() {
		return "°F"
	}
	return "°C"
}

// growth binds how far the shaft rises above one pair of feet: as a length or, if
// they are given, from the shaft's height, the warming and the machine's material.
func (f *form) growth(foot align.Foot, growth units.Length) units.Length {
	name := strings.ReplaceAll(string(foot), "-", "_")
	bind(f, "growth_"+name, &growth, in(f.Unit(), align.ParseGrowth), unlessZero(plainLength(f.Unit())))

	var height units.Length
	var warming float64
	var material string
	f.length("height_"+name, &height, f.DistanceUnit())
	f.number("warming_"+name, &warming, units.ParseNumber)
	if foot == align.StationaryFront || foot == align.StationaryRear {
		f.text("material_stationary", &material)
	} else {
		f.text("material_movable", &material)
	}
	if height == 0 && warming == 0 {
		return growth
	}
	text := height.Exact(units.MM) + "mm:" + formatNumber(warming) + f.TemperatureUnit() + ":" + material
	worked, err := align.ParseGrowth(text, units.MM)
	if err != nil || warming == 0 {
		f.refuse("height_"+name, errs.Invalidf("%s: give the shaft's height, the warming and the material, or the growth alone", foot.Label()))
	}
	return worked
}
