package align

import (
	"cmp"
	"math"
	"slices"

	"aligntool/internal/errs"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// A set is in doubt if it covers less of the circle, or magnifies an error more.
const (
	shortestArc       = 60.0
	mostAmplification = 10.0
)

// Dial is one dial's set of readings.
type Dial struct {
	units.Readings
	// Count is the gauge's graduation, from which all uncertainty follows. Zero means [TypedCount].
	Count units.Length `json:"count_nm,omitempty"`
	// Swept says that the points were picked from the trace of a turning shaft, and so are a count less sure.
	Swept bool `json:"swept,omitempty"`
}

func (d Dial) count() units.Length { return cmp.Or(d.Count.Abs(), TypedCount) }

// Figure is a size, and how well it is known.
type Figure struct {
	Value units.Length `json:"nm"`
	// Uncertainty is a likely error, not a bound: what one count does to the
	// value, or the readings' scatter about their sine if that is more.
	Uncertainty units.Length `json:"uncertainty_nm"`
	// Amplification is how many times more uncertain this is than it would be
	// from four clock readings: 1 for those, 2 for three, 33 over a 40° arc.
	Amplification float64 `json:"amplification"`
	// Step is how far the value moves if each dial that it came from moves by one count.
	// A short lever between the dials makes it many counts.
	Step units.Length `json:"step_nm"`
}

// Excess is the part of the uncertainty that four clock readings would not
// have. A limit within Excess of Value cannot be decided.
func (f Figure) Excess() units.Length {
	return nearest(float64(f.Uncertainty) * (1 - 1/max(1, f.Amplification)))
}

// Swing is what one dial's set says, with sag taken out.
type Swing struct {
	// TIR is the larger of the readings' spread and twice the amplitude of
	// their sine, rounded up. For a TIR given alone it is the most that the
	// true one can be, and Least is the least; otherwise the two are equal.
	TIR   Figure       `json:"tir"`
	Least units.Length `json:"least_nm"`
	// Directed is false for a TIR given alone, which has no components.
	Directed   bool         `json:"directed"`
	Vertical   units.Length `json:"vertical_nm"`   // top − bottom
	Horizontal units.Length `json:"horizontal_nm"` // right − left
	// Unread names the other plane of a set that was read in only one. The true TIR may then be any larger.
	Unread Unread `json:"unread,omitzero"`
	// Doubts are why the set cannot pass, each with its likely causes.
	Doubts []lang.Text `json:"doubts,omitempty"`

	verticalError, horizontalError float64
}

// Rim reads the set as a rim dial's. Sag may have either sign.
func (d Dial) Rim(sag units.Length) (Swing, error) { return d.swing(sag.Abs()) }

// Face reads the set as a face dial's or, with no sag, a feeler gauge's. Face
// sag is what the dial reads at 6 o'clock on a rigid pipe, zeroed at 12.
func (d Dial) Face(faceSag units.Length) (Swing, error) { return d.swing(-faceSag) }

// Runout is the plain spread of the set: a part's own runout need not be a sine.
func (d Dial) Runout() (units.Length, error) {
	if d.TIR != nil {
		return d.TIR.Abs(), nil
	}
	samples := d.samples()
	if len(samples) < 3 {
		return 0, errs.Invalidf("a runout needs readings at three or more positions")
	}
	if d.Closing != nil {
		samples = append(samples, sample{value: float64(*d.Closing)})
	}
	return nearest(spread(samples)), nil
}

func (d Dial) samples() []sample {
	samples := make([]sample, len(d.Points))
	for i, point := range d.Points {
		samples[i] = sample{OnCircle(point.Degrees), float64(point.Value)}
	}
	return samples
}

// swing gives back lost, which is what the dial loses from 12 to 6 o'clock.
func (d Dial) swing(lost units.Length) (Swing, error) {
	if d.TIR != nil {
		most := Figure{Value: d.TIR.Abs() + lost.Abs(), Uncertainty: d.count(), Amplification: 1, Step: d.count()}
		return Swing{TIR: most, Least: (d.TIR.Abs() - lost.Abs()).Abs()}, nil
	}
	swing, err := analyse(d.samples(), lost, d.count())
	if err != nil {
		return Swing{}, err
	}
	swing.Doubts = append(swing.Doubts, closingDoubt(d.drift(), d.count())...)
	return swing, nil
}

// drift is the closing reading less the first one, and zero without one.
func (d Dial) drift() units.Length {
	if d.Closing == nil {
		return 0
	}
	return *d.Closing - d.Points[0].Value
}

func analyse(samples []sample, lost, count units.Length) (Swing, error) {
	for i, s := range samples {
		up, _ := direction(s.degrees)
		samples[i].value += float64(lost) * (1 - up) / 2
	}
	slices.SortStableFunc(samples, func(a, b sample) int { return cmp.Compare(a.degrees, b.degrees) })
	if swing, ok := onePlane(samples, count); ok {
		return swing, nil
	}
	fit, err := fitSine(samples)
	if err != nil {
		return Swing{}, err
	}
	tir := roundUp(math.Hypot(fit.vertical, fit.horizontal))
	if vertical, horizontal, ok := clockSwing(samples); ok {
		fit.vertical, fit.horizontal = vertical, horizontal
		tir = exactHypot(vertical, horizontal)
	}
	tir = max(tir, roundUp(spread(samples)))

	noise := float64(count)
	if spare := len(samples) - 3; spare > 0 {
		noise = max(noise, math.Sqrt(fit.squares/float64(spare)))
	}
	swing := Swing{
		TIR:             Figure{Value: tir, Uncertainty: nearest(noise * fit.gain), Amplification: fit.gain, Step: count},
		Least:           tir,
		Directed:        true,
		Vertical:        nearest(fit.vertical),
		Horizontal:      nearest(fit.horizontal),
		verticalError:   noise * fit.verticalGain,
		horizontalError: noise * fit.horizontalGain,
	}
	allowed := max(tir/10, 2*count)
	if miss := nearest(validityMiss(samples, fit)); miss > allowed {
		swing.Doubts = append(swing.Doubts, validityDoubt(miss, allowed))
	}
	if arc := arcCovered(samples); arc < shortestArc || fit.gain > mostAmplification {
		swing.Doubts = append(swing.Doubts, arcDoubt(arc, fit.gain))
	}
	return swing, nil
}

// onePlane reads sorted samples that are just top and bottom, or just right and left.
func onePlane(sorted []sample, count units.Length) (swing Swing, ok bool) {
	if len(sorted) != 2 || !sameDegrees(sorted[0].degrees+180, sorted[1].degrees) {
		return Swing{}, false
	}
	difference := sorted[0].value - sorted[1].value
	switch sorted[0].degrees {
	case 0:
		swing = Swing{Vertical: nearest(difference), verticalError: float64(count), Unread: Unread{Horizontal: true}}
	case 90:
		swing = Swing{Horizontal: nearest(difference), horizontalError: float64(count), Unread: Unread{Vertical: true}}
	default:
		return Swing{}, false
	}
	swing.Directed = true
	swing.Least = roundUp(math.Abs(difference))
	swing.TIR = Figure{Value: swing.Least, Uncertainty: count, Amplification: 1, Step: count}
	return swing, true
}

// halfATurnOn returns the set with every reading filed at the opposite position.
func (d Dial) halfATurnOn() *Dial {
	d.Points = slices.Clone(d.Points)
	for i, point := range d.Points {
		d.Points[i].Degrees = OnCircle(point.Degrees + 180)
	}
	return &d
}

// bothUnits serves messages that are made before anyone's unit is known.
func bothUnits(l units.Length) string { return l.Format(units.MM) + " (" + l.Format(units.Mils) + ")" }

func validityDoubt(miss, allowed units.Length) lang.Text {
	return lang.F(
		"The readings break the validity rule: top + bottom should equal left + right, "+
			"and misses by %s where %s is allowed. "+
			"Likely causes: a misread sign or value, a loose bracket, shafts not turned together, "+
			"axial float, or a rough or oval surface. Measure again.",
		bothUnits(miss), bothUnits(allowed))
}

func arcDoubt(arc, gain float64) lang.Text {
	return lang.F(
		"The readings cover too short an arc (%.0f°) or lie too close together: "+
			"an error counts %.0f times as much as in four clock readings. "+
			"Turn the shafts further and spread the readings out.",
		arc, gain)
}

func closingDoubt(drift, count units.Length) []lang.Text {
	if drift.Abs() <= 2*count {
		return nil
	}
	return []lang.Text{lang.F(
		"The closing reading is %s off the first one, where %s is allowed. "+
			"Likely causes: the dial or bracket slipped, the plunger sticks, or a shaft moved axially. "+
			"Tighten up and measure again.",
		bothUnits(drift.Abs()), bothUnits(2*count))}
}

// twoFaces reads two face dials half a turn apart. Axial float moves both
// alike, so half the difference of readings taken together is free of it.
func twoFaces(first, second Dial, faceSag units.Length) (Swing, error) {
	samples, others := first.samples(), second.samples()
	unpaired := errs.Invalidf("two face dials are read together, half a turn apart: " +
		"each reading needs one of the other dial at the opposite clock position")
	if len(samples) == 0 || len(samples) != len(others) {
		return Swing{}, unpaired
	}
	for i, s := range samples {
		at := slices.IndexFunc(others, func(other sample) bool { return sameDegrees(other.degrees, s.degrees+180) })
		if at < 0 {
			return Swing{}, unpaired
		}
		samples[i].value = (s.value - others[at].value) / 2
	}
	drift := max(first.drift().Abs(), second.drift().Abs())
	bothClosed := first.Closing != nil && second.Closing != nil
	if bothClosed && sameDegrees(first.Points[0].Degrees+180, second.Points[0].Degrees) {
		drift = (first.drift() - second.drift()) / 2
	}
	count := max(first.count(), second.count())
	swing, err := analyse(samples, -faceSag, count)
	if err != nil {
		return Swing{}, err
	}
	swing.Doubts = append(swing.Doubts, closingDoubt(drift, count)...)
	return swing, nil
}
