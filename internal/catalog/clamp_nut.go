package catalog

import (
	"cmp"
	"math"

	"aligntool/internal/errs"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

type preloadRules struct {
	ThreadDegrees float64 `toml:"thread_degrees"`
	SeatFriction  float64 `toml:"seat_friction"`
	SeatingFactor float64 `toml:"seating_factor"`
}

// NutLoad is the preload wanted from an SCN. The seat's figures may be left zero.
type NutLoad struct {
	PreloadN     float64
	SeatFriction float64
	SeatRadius   units.Length
}

// NutTorques are the two torques of an SCN's nut.
type NutTorques struct {
	Seating units.Torque // applied first, then released
	Preload units.Torque
	Note    lang.Text // the figures put into the formula; show it with the torques
}

// NutTorques applies Sanki's formula M = F·(d/2·tan(α+ρ) + μA·rA) to an SCN.
func (s ClampSize) NutTorques(load NutLoad) (NutTorques, error) {
	if s.Family != SCN {
		return NutTorques{}, errs.Invalidf("%s takes no preload: only an SCN does", s.Designation())
	}
	// The catalogue sets no limit. This one only keeps the arithmetic in range.
	const mostN = 10e6
	if !(load.PreloadN > 0 && load.PreloadN <= mostN) {
		return NutTorques{}, errs.Invalidf("give a preload above 0 and at most 10000 kN")
	}
	rules := s.Family.Table().Preload
	friction := cmp.Or(load.SeatFriction, rules.SeatFriction)
	radius := cmp.Or(load.SeatRadius, (s.Inner+s.Outer)/4)
	if !(friction > 0 && friction < 1) || radius < s.Inner/2 || radius > s.Outer/2 {
		return NutTorques{}, errs.Invalidf("give a seat friction between 0 and 1, and a seat radius from %s to %s",
			s.Inner/2, s.Outer/2)
	}
	armMM := s.Inner.MM()/2*math.Tan(rules.ThreadDegrees*math.Pi/180) + friction*radius.MM()
	nm := load.PreloadN * armMM / 1000
	return NutTorques{
		Seating: units.FromNm(nm * rules.SeatingFactor),
		Preload: units.FromNm(nm),
		Note: lang.F(
			"The nut torque is Sanki's formula with α+ρ = %g°, seat friction %g and seat radius %s. The catalogue leaves the last two to the designer: check them against the drawing.",
			rules.ThreadDegrees, friction, radius),
	}, nil
}
