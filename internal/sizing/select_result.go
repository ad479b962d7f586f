package sizing

import (
	"math"

	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// Headline is the chosen part, or says that there is none.
func (s Selection) Headline() lang.Text {
	if s.Part != "" {
		return lang.Verbatim(s.Part)
	}
	return lang.First(s.Outside, lang.T("No size serves this drive."))
}

// Rows are the selection's figures, for a reader who works in unit.
func (s Selection) Rows(unit units.Unit) []Row {
	r := rows{imperial: unit.Imperial()}
	r.figure(lang.T("Load torque"), RoundedNm(s.LoadNm), "N·m")
	r.figure(lang.T("Load factor"), s.Factor, "")
	r.figure(lang.T("Design torque"), RoundedNm(s.DesignNm), "N·m")
	r.known(lang.T("Rated torque"), s.RatedNm, "N·m")
	r.known(lang.T("Bearing life"), s.LifeHours, "h")
	return r.list
}

// Why gives all the reasons against the size.
func (p PassedOver) Why() lang.Text { return lang.Join(p.Reasons...) }

// RoundedNm keeps a tenth of a newton-metre, and more of a small torque.
func RoundedNm(nm float64) float64 {
	if nm < 10 {
		return math.Round(nm*1000) / 1000
	}
	return math.Round(nm*10) / 10
}
