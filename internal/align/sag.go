package align

import (
	"slices"

	"aligntool/internal/units"
)

// SetSag records the bracket's sag as measured, even if it is zero.
func (s *Setup) SetSag(sag units.Length) {
	s.Sag = sag
	s.ZeroSag = sag == 0
}

// SagGiven reports whether the bracket's sag was measured.
func (s Setup) SagGiven() bool { return s.Sag != 0 || s.ZeroSag }

// LacksSag reports whether any of the readings came from a bracket whose sag
// was not measured. On a vertical machine a bracket's sag does not turn with it.
func (s Setup) LacksSag(readings Readings) bool {
	if s.SagGiven() || s.Flange != (Flange{}) {
		return false
	}
	return slices.ContainsFunc([]Role{Rim, Stationary, Movable}, func(role Role) bool {
		hasOwnSag := role == Stationary && s.StationarySag != nil
		return readings.dial(role) != nil && s.sags(role) && !hasOwnSag
	})
}

// sags reports whether a bracket's sag enters a rim reading. Neither a feeler nor a beam sags.
func (s Setup) sags(role Role) bool {
	isBeam := s.Method.TwoPlanes() && !s.Method.Has(OptionSag)
	return role == Rim || role != Gap && !isBeam
}
