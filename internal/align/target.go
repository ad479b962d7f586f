package align

import (
	"math"
	"strings"

	"aligntool/internal/errs"
	"aligntool/internal/units"
)

// Target is where M's shaft should stand. The zero Target is in line with S's.
type Target struct {
	// Intended is the running state that the coupling asks for, such as a
	// Schmidt coupling's offset. Its offsets are at the coupling's centre.
	Intended Alignment `json:"intended,omitzero"`
	// Cold is a given thermal target: what should be read on the cold machine,
	// at the coupling's centre, for it to run in line.
	Cold Alignment `json:"cold,omitzero"`
	// Growth is the other way to give one: how far the shaft rises above each
	// pair of feet from cold to running. See [ThermalGrowth].
	Growth map[Foot]units.Length `json:"growth_nm,omitempty"`
}

// Thermal reports whether the machine is expected to move as it warms.
func (t Target) Thermal() bool { return t.Cold != Alignment{} || t.grows() }

func (t Target) grows() bool {
	for _, growth := range t.Growth {
		if growth != 0 {
			return true
		}
	}
	return false
}

func (t Target) check() error {
	if t.grows() && t.Cold != (Alignment{}) {
		return errs.Invalidf("a cold target and growth at the feet would count the heat twice: give one of them")
	}
	for foot := range t.Growth {
		if err := foot.check(); err != nil {
			return err
		}
	}
	if err := t.Intended.check(); err != nil {
		return err
	}
	return t.Cold.check()
}

// ThermalGrowth is how far a support of that height grows. The coefficient and
// the rise in temperature use the same degrees.
func ThermalGrowth(height units.Length, perDegree, rise float64) units.Length {
	return nearest(float64(height) * perDegree * rise)
}

// ParseGrowth reads a thermal growth: a length, or the shaft's height above the
// feet, its support's rise in temperature and a material or a coefficient per
// such degree, as in 400mm:45C:steel or 26in:250F:5.9e-6.
func ParseGrowth(text string, unit units.Unit) (units.Length, error) {
	parts := strings.Split(units.Normalize(text), ":")
	if len(parts) == 1 {
		return units.ParseLength(text, unit)
	}
	if len(parts) == 3 {
		height, heightErr := units.ParseLength(parts[0], unit)
		rise, scale, _ := units.SplitNumber(parts[1])
		inFahrenheit := map[string]float64{"f": 1, "°f": 1, "c": 1.8, "°c": 1.8, "k": 1.8}[scale]
		perDegree, err := units.ParseNumber(parts[2])
		if err != nil {
			perDegree = expansionPerFahrenheit(strings.TrimSpace(parts[2])) * inFahrenheit
		}
		validHeight := heightErr == nil && height >= units.Millimetre
		validRise := inFahrenheit > 0 && math.Abs(rise) <= 2000
		if validHeight && validRise && perDegree > 0 && perDegree < 1e-4 {
			return ThermalGrowth(height, perDegree, rise), nil
		}
	}
	return 0, errs.Invalidf("%.60q is not a growth: give a length, or height:rise:material like 400mm:45C:steel, "+
		"with cast-iron, steel, aluminium or a coefficient like 5.9e-6", text)
}

// expansionPerFahrenheit follows Acoem's table for machine metals, and is zero for others.
func expansionPerFahrenheit(material string) float64 {
	switch material {
	case "cast-iron", "cast iron":
		return 5.9e-6
	case "steel":
		return 6.3e-6
	case "aluminium", "aluminum":
		return 12.6e-6
	}
	return 0
}

// thermalTarget is the cold alignment that warms up into line.
func (s Setup) thermalTarget() (Alignment, error) {
	stationary, err := s.growthLine(StationaryFront, StationaryRear)
	if err != nil {
		return Alignment{}, err
	}
	movable, err := s.growthLine(MovableFront, MovableRear)
	if err != nil {
		return Alignment{}, err
	}
	return s.Target.Cold.From(-s.CentreAt()).plus(Alignment{Vertical: stationary.minus(movable)}), nil
}

func (s Setup) growthLine(front, rear Foot) (Line, error) {
	atFront, hasFront := s.Target.Growth[front]
	atRear, hasRear := s.Target.Growth[rear]
	if hasFront != hasRear && atFront != atRear {
		return Line{}, errs.Invalidf("give the thermal growth at both the %s and the %s, even if one is 0",
			front.Label(), rear.Label())
	}
	if atFront == atRear {
		return Line{Offset: atFront}, nil
	}
	if err := need(s.distance(front), s.distance(rear)); err != nil {
		return Line{}, errs.Invalidf("for the thermal growth, %w", err)
	}
	return through(s.position(front), float64(atFront), s.position(rear), float64(atRear)), nil
}

// Aim is the cold alignment that the moves lead to.
func (s Setup) Aim() (Alignment, error) {
	if err := s.Check(); err != nil {
		return Alignment{}, err
	}
	thermal, err := s.thermalTarget()
	return thermal.plus(s.Target.Intended.From(-s.CentreAt())), err
}

// Running is the state expected of the warm machine, from the cold one. Its
// Swings remain what the dials read cold.
func (s Setup) Running(cold Solution) (Solution, error) {
	if err := s.Check(); err != nil {
		return Solution{}, err
	}
	thermal, err := s.thermalTarget()
	cold.Alignment = cold.Minus(thermal)
	return cold, err
}
