package job

import (
	"cmp"
	"slices"
	"strings"

	"aligntool/internal/align"
	"aligntool/internal/errs"
	"aligntool/internal/lang"
)

// Quantity is what a reading measures.
type Quantity string

// The quantities. Those that a dial reads round the shaft are named as in package align.
const (
	Rim        = Quantity(align.Rim)
	Face       = Quantity(align.Face)
	SecondFace = Quantity(align.SecondFace)
	Gap        = Quantity(align.Gap)
	Stationary = Quantity(align.Stationary)
	Movable    = Quantity(align.Movable)

	Offset    Quantity = "offset"    // of the shafts, measured directly
	Spacing   Quantity = "spacing"   // flange distance, or a Schmidt coupling's length
	Alignment Quantity = "alignment" // offset and angle from another system
)

// Quantities lists them all, in the order in which they are shown.
func Quantities() []Quantity {
	return []Quantity{Rim, Face, SecondFace, Gap, Stationary, Movable, Alignment, Offset, Spacing}
}

// ParseQuantity reads a quantity's name.
func ParseQuantity(name string) (Quantity, error) {
	q := Quantity(strings.ToLower(strings.TrimSpace(name)))
	if err := q.check(); err != nil {
		return "", err
	}
	return q, nil
}

func (q Quantity) check() error {
	if slices.Contains(Quantities(), q) {
		return nil
	}
	return errs.Invalidf("%.40q is nothing to measure: use one of %v", q, Quantities())
}

// IsDial reports whether the quantity is read at positions round the shaft.
func (q Quantity) IsDial() bool { return q != Offset && q != Spacing && q != Alignment }

// Label is the quantity for people.
func (q Quantity) Label() lang.Text {
	switch q {
	case Offset:
		return lang.T("offset")
	case Spacing:
		return lang.T("spacing")
	case Alignment:
		return lang.T("offset and angle")
	default:
		return align.Role(q).Label()
	}
}

func dialsOf(method align.Method) (dials []Quantity) {
	for _, role := range method.Dials() {
		dials = append(dials, Quantity(role))
	}
	return dials
}

// usedBy reports whether a method has a use for the quantity. A maker's limit on a rim, a face or a length
// can be checked beside any method.
func (q Quantity) usedBy(method align.Method) bool {
	if q == Alignment {
		return method.IsTyped()
	}
	return !q.IsDial() || method.Reads(align.Role(q)) || align.RimFace.Reads(align.Role(q))
}

// suits refuses a quantity that the method would pass over in silence.
func (q Quantity) suits(method align.Method) error {
	if q.usedBy(method) {
		return nil
	}
	methods := align.Methods()
	return errs.Conflictf("the job's method is %s, which has no %s reading: set its method to %s first",
		cmp.Or(method, align.RimFace), q.Label(), methods[slices.IndexFunc(methods, q.usedBy)])
}

// Position names an angle as a millwright would: "3 o'clock", or degrees between the hours.
func Position(degrees float64) lang.Text {
	if hour := int(degrees) / 30; float64(hour*30) == degrees {
		return lang.F("%d o'clock", cmp.Or(hour, 12))
	}
	return lang.F("%.4g°", degrees)
}

// ClockPositions are 12, 3, 6 and 9 o'clock in degrees.
func ClockPositions() []float64 { return []float64{0, 90, 180, 270} }
