package align

import (
	"aligntool/internal/errs"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// End names one end of a coupling by its machine.
type End string

// The two ends.
const (
	StationaryEnd End = "stationary"
	MovableEnd    End = "movable"
)

// ParseEnd reads the name of an end. The word "unknown" gives the empty End.
func ParseEnd(text string) (End, error) {
	end := End(units.Normalize(text))
	if end == "unknown" {
		return "", nil
	}
	return end, end.check()
}

func (e End) check() error {
	if e == StationaryEnd || e == MovableEnd {
		return nil
	}
	return errs.Invalidf("%.50q is not an end of the coupling: use stationary, movable or unknown", string(e))
}

// Label is the name of the end's machine for people.
func (e End) Label() lang.Text { return Role(e).Label() }

// Other returns the opposite end.
func (e End) Other() End {
	if e == MovableEnd {
		return StationaryEnd
	}
	return MovableEnd
}

// Towards returns the axial position that lies a distance from another one, towards this end.
func (e End) Towards(from, distance units.Length) units.Length {
	if e == MovableEnd {
		return from + distance
	}
	return from - distance
}
