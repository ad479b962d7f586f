package align

import (
	"slices"

	"aligntool/internal/errs"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// Setup is how a machine is measured and may be moved. A zero length is one
// that has not been given; each calculation asks only for what it needs.
type Setup struct {
	Method Method `json:"method,omitempty"`
	// BracketOnMovable puts the rim-face bracket on M, so the dials touch S's hub.
	BracketOnMovable bool `json:"bracket_on_movable,omitempty"`
	// BackOfFlange puts the face dial behind the flange, not on a face that looks into the gap.
	BackOfFlange bool `json:"back_of_flange,omitempty"`
	// Opposed puts the reverse dial on S's hub half a turn from the one on M's.
	// Readings still belong to their own dial's position, unless AsRead is set.
	Opposed bool `json:"opposed,omitempty"`
	// AsRead files the readings of an opposed reverse dial, or of a second face dial,
	// under the position of the dial that was read with it: its first is taken at 6 o'clock.
	AsRead bool `json:"as_read,omitempty"`
	// LaserOutward says that the detectors count + as the beam lands further
	// from the shaft. Without it they count like dials, + towards the shaft.
	LaserOutward bool `json:"laser_outward,omitempty"`

	// Diameter is the circle that the face dial or the feeler gauge sweeps.
	Diameter units.Length `json:"diameter_nm,omitempty"`
	// The rest run from the dial plane on M's hub. Span goes to the dial plane on
	// S's hub; if it is zero with the bracket on M, the two planes are one.
	Span            units.Length  `json:"span_nm,omitempty"`
	Centre          *units.Length `json:"centre_nm,omitempty"` // towards S; see [Setup.CentreAt]
	Front           units.Length  `json:"front_nm,omitempty"`  // to M's front feet, or its flange
	Rear            units.Length  `json:"rear_nm,omitempty"`
	StationaryFront units.Length  `json:"stationary_front_nm,omitempty"` // to S's feet nearest the coupling
	StationaryRear  units.Length  `json:"stationary_rear_nm,omitempty"`
	// FlexSpan is the distance between a spacer's flex planes, about the centre.
	FlexSpan units.Length `json:"flex_span_nm,omitempty"`
	// FlexibleEnd is the end at which a spacer flexes, if it is bolted rigidly to the other hub.
	FlexibleEnd End `json:"flexible_end,omitempty"`

	// Sag is what a rim dial loses from 12 to 6 o'clock; its sign is ignored.
	Sag units.Length `json:"sag_nm,omitempty"`
	// ZeroSag says that Sag is zero because it was measured so, and not for want of a figure.
	ZeroSag bool `json:"zero_sag,omitempty"`
	// StationarySag is the sag of the reverse dial on S's hub, if it differs from Sag.
	StationarySag *units.Length `json:"stationary_sag_nm,omitempty"`
	// FaceSag is what a face dial reads at 6 o'clock on a rigid pipe, zeroed at 12.
	FaceSag units.Length `json:"face_sag_nm,omitempty"`

	Target Target `json:"target,omitzero"`
	// The two feet that stay where they are, in each plane; S's if none are named.
	FixedVertical   []Foot `json:"fixed_vertical,omitempty"`
	FixedHorizontal []Foot `json:"fixed_horizontal,omitempty"`
	// Kit is the thicknesses of shim at hand; see [Setup.Shims].
	Kit Kit `json:"kit_nm,omitempty"`
	// JackPitch is how far a jack bolt advances in a turn.
	JackPitch units.Length `json:"jack_pitch_nm,omitempty"`
	// Flange is given for a vertical machine, which stands on it instead of feet.
	Flange Flange `json:"flange,omitzero"`
}

// CentreAt is the axial position of the coupling's centre. Unless Centre is
// given it lies midway between the dial planes, and for typed values at zero.
// A rim dial on a spacer coupling, with no Span, is taken to be in a flex plane.
func (s Setup) CentreAt() units.Length {
	switch {
	case s.Centre != nil:
		return -*s.Centre
	case s.Method.IsTyped():
		return 0
	case s.Span != 0:
		return -s.Span / 2
	case s.BracketOnMovable:
		return s.FlexSpan / 2
	}
	return -s.FlexSpan / 2
}

// LocatesCentre reports whether the set-up says where the coupling's centre lies from the dial plane.
func (s Setup) LocatesCentre() bool { return s.Centre != nil || s.Span != 0 || s.Method.IsTyped() }

// RimDial returns the end whose hub the rim-face dials touch, and the rim dial's axial position.
func (s Setup) RimDial() (End, units.Length) {
	if s.BracketOnMovable {
		return StationaryEnd, -s.Span
	}
	return MovableEnd, 0
}

// Position is the clock position under which a dial's reading is filed, when the
// rim dial, the first face dial or the dial on M's hub stands at degrees.
func (s Setup) Position(dial Role, degrees float64) float64 {
	if s.AsRead {
		return OnCircle(degrees)
	}
	return s.standsAt(dial, degrees)
}

// standsAt is where a dial stands when the leading dial stands at degrees.
func (s Setup) standsAt(dial Role, degrees float64) float64 {
	if s.standsOpposite(dial) {
		degrees += 180
	}
	return OnCircle(degrees)
}

func (s Setup) standsOpposite(dial Role) bool {
	return dial == SecondFace || dial == Stationary && s.Opposed && s.Method.Has(OptionOpposed)
}

// dimension is a length of the set-up with its name, for messages.
type dimension struct {
	length units.Length
	name   lang.Text
}

func (s Setup) diameter() dimension {
	return dimension{s.Diameter, lang.T("diameter (the circle swept on the face)")}
}

func (s Setup) span() dimension {
	return dimension{s.Span, lang.T("span (between the two dial planes)")}
}

func (s Setup) flexSpan() dimension {
	return dimension{s.FlexSpan, lang.T("flex span (between the spacer's flex planes)")}
}

func (s Setup) boltCircle() dimension {
	return dimension{s.Flange.Circle, lang.T("bolt circle (its diameter)")}
}

// need names every dimension that has not been given.
func need(dimensions ...dimension) error {
	var missing []lang.Text
	for _, d := range dimensions {
		if d.length == 0 && !slices.ContainsFunc(missing, d.name.Equal) {
			missing = append(missing, d.name)
		}
	}
	if len(missing) == 0 {
		return nil
	}
	return errs.Invalidf("measure and give: %s", lang.List(missing))
}

// Check refuses a set-up that no machine has. It does not ask for what is missing.
func (s Setup) Check() error {
	if s.Method != "" {
		if _, err := ParseMethod(string(s.Method)); err != nil {
			return err
		}
	}
	if s.AsRead && !s.Opposed && s.Method.Has(OptionOpposed) {
		return errs.Invalidf("as-read is for dials that stand half a turn apart: say that they are opposed, or leave it out")
	}
	if s.FlexibleEnd != "" {
		if err := s.FlexibleEnd.check(); err != nil {
			return err
		}
	}
	if err := s.checkDimensions(); err != nil {
		return err
	}
	for _, fixed := range [][]Foot{s.FixedVertical, s.FixedHorizontal} {
		if err := checkFixed(fixed); err != nil {
			return err
		}
	}
	if err := s.Kit.check(); err != nil {
		return err
	}
	return s.Target.check()
}

func (s Setup) checkDimensions() error {
	dimensions := []dimension{s.diameter(), s.span(), s.flexSpan(), s.boltCircle()}
	for _, foot := range Feet() {
		dimensions = append(dimensions, s.distance(foot))
	}
	for _, d := range dimensions {
		if d.length != 0 && d.length < units.Millimetre {
			return errs.Invalidf("%s cannot be %s: give it as a positive length with its unit, like 350mm or 14in",
				d.name, d.length.String())
		}
	}
	for _, pair := range [][2]Foot{{MovableFront, MovableRear}, {StationaryFront, StationaryRear}} {
		front, rear := s.distance(pair[0]), s.distance(pair[1])
		if rear.length != 0 && rear.length < front.length+units.Millimetre {
			return errs.Invalidf("%s must be more than %s: both run from the dial plane, not from foot to foot",
				rear.name, front.name)
		}
	}
	return nil
}
