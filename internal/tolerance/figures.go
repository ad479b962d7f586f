package tolerance

import (
	"cmp"
	"math"

	"aligntool/internal/catalog"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// Figures are a check's numbers as text with their unit. What is unknown is a dash.
type Figures struct{ Value, Cold, Limit, Margin string }

const unknownFigure = "–"

// Figures prints the check. A value beyond its limit gets the decimals that show it.
// For mils and inches an angle is in mil/in: show it under [Check.LabelIn].
func (c Check) Figures(unit units.Unit) Figures {
	if c.ID == catalog.Speed {
		margin := units.Speed(math.Round(float64(c.MaxRPM-c.RPM)*1e6) / 1e6)
		return Figures{Value: c.RPM.String(), Cold: unknownFigure, Limit: "≤ " + c.MaxRPM.String(), Margin: margin.String()}
	}
	shown := c.displayIn(unit)
	decimals := shown.decimals
	margin, known := c.Margin()
	if margin < 0 {
		lower := cmp.Or(c.Min, c.Max)
		decimals = units.DecimalsApart(shown.unit, *c.Value*shown.factor, *c.Max*shown.factor, *lower*shown.factor)
	}
	number := func(l units.Length) string { return (l * shown.factor).Fixed(shown.unit, decimals) }
	format := func(l *units.Length) string {
		if l == nil {
			return unknownFigure
		}
		return number(*l) + " " + shown.name
	}
	figures := Figures{Value: format(c.Value), Cold: format(c.Cold), Limit: format(c.Max), Margin: unknownFigure}
	switch {
	case c.Min != nil:
		figures.Limit = number(*c.Min) + " – " + figures.Limit
	case c.Max != nil:
		figures.Limit = "≤ " + figures.Limit
	}
	if known {
		figures.Margin = format(&margin)
	}
	return figures
}

// display is how a check's lengths are printed: times factor, in unit, followed by name.
type display struct {
	factor   units.Length
	unit     units.Unit
	name     string
	decimals int
}

func (c Check) displayIn(unit units.Unit) display {
	if InMilsPerInch(c.ID, unit) {
		// Millimetres per metre are mils per inch.
		return display{factor: units.Metre / catalog.AnglesPer, unit: units.MM, name: "mil/in", decimals: 2}
	}
	if unit == units.Mils && c.ID == catalog.Spacing {
		unit = units.Inches // It is read off a rule.
	}
	return display{factor: 1, unit: unit, name: unit.String(), decimals: units.DecimalsApart(unit, 0)}
}

// InMilsPerInch reports whether a check is printed in mil/in for those who work in unit.
func InMilsPerInch(id catalog.CheckID, unit units.Unit) bool {
	return (id == catalog.Angle || id == Spacer) && (unit == units.Mils || unit == units.Inches)
}

// LabelIn is the label to show beside [Check.Figures] in that unit: it says "per 100 mm" only where they are.
func (c Check) LabelIn(unit units.Unit) lang.Text {
	switch {
	case !InMilsPerInch(c.ID, unit):
		return c.Label
	case c.ID == Spacer:
		return lang.T("Spacer angle (general table)")
	case c.Label.Equal(generalAngleLabel):
		return lang.T("Angle (general table)")
	case c.Label.Equal(catalog.Angle.Label()):
		return lang.T("Angle")
	}
	return c.Label
}
