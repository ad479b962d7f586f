// Package drawing turns plain figures into pictures for the tablet, the hub and
// the certificate. A picture is a list of shapes that any renderer can paint.
//
// S is the stationary machine and M the movable one. Left, right and the clock
// are as seen from M looking at S; positive is up, or right.
package drawing

import (
	"strings"

	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// Figure is anything that can be drawn.
type Figure interface {
	Draw(Locale) Picture
}

// Locale is the language of a picture's words and the unit of its numbers.
type Locale struct {
	Lang lang.Code
	Unit units.Unit
}

// Judged prints a value with enough decimals to tell it from each limit that is set.
func (l Locale) Judged(value units.Length, limits ...*units.Length) string {
	return value.Fixed(l.Unit, l.decimalsApart(value, limits...)) + " " + l.Unit.String()
}

func (l Locale) decimalsApart(value units.Length, limits ...*units.Length) int {
	var set []units.Length
	for _, limit := range limits {
		if limit != nil {
			set = append(set, *limit)
		}
	}
	return units.DecimalsApart(l.Unit, value, set...)
}

// DistanceUnit is for what a tape measures: inches beside mils, else millimetres.
func (l Locale) DistanceUnit() units.Unit {
	if l.Unit == units.Mils || l.Unit == units.Inches {
		return units.Inches
	}
	return units.MM
}

// Distance prints a dimension of the machine: "250 mm" or "9.84 in".
func (l Locale) Distance(length units.Length) string {
	return trimZeros(length.Fixed(l.DistanceUnit(), 2)) + " " + l.DistanceUnit().String()
}

// trimZeros drops the zeros that end a number's decimals.
func trimZeros(number string) string {
	if !strings.Contains(number, ".") {
		return number
	}
	return strings.TrimSuffix(strings.TrimRight(number, "0"), ".")
}

// Verdict colours a value and gives it a sign. The empty Verdict is unjudged.
type Verdict string

// The verdicts. Marginal is a pass close to its limit.
const (
	Pass       Verdict = "pass"
	Marginal   Verdict = "marginal"
	Fail       Verdict = "fail"
	Incomplete Verdict = "incomplete"
)

// Picture is shapes in painting order, with the origin top left and y running down.
type Picture struct {
	Width, Height float64
	Title         string // The title says what the picture shows, for those who cannot see it.
	Shapes        []Shape
	Spots         []Spot
}

// Spot is a named place where a page may put a field.
type Spot struct {
	Name string
	At   Point
}

// Point is a place in a picture.
type Point struct{ X, Y float64 }

// Colour is 0xRRGGBB. Zero is no paint at all.
type Colour uint32

// Shape is a [Line], a [Polygon], a [Circle] or a [Text].
type Shape interface {
	writeSVG(*strings.Builder)
}

// Pen draws outlines, with round ends and corners. The zero Pen draws none.
type Pen struct {
	Colour Colour
	Width  float64
	Dash   float64 // Dash is the length of each dash and each gap, or zero for a solid line.
}

// Line joins points.
type Line struct {
	Points []Point
	Pen    Pen
}

// Polygon is a closed outline.
type Polygon struct {
	Points []Point
	Fill   Colour
	Pen    Pen
}

// Circle is a disc, a ring or both.
type Circle struct {
	Centre Point
	Radius float64
	Fill   Colour
	Pen    Pen
}

// Align says which part of a text lies at its point.
type Align string

// The alignments.
const (
	Start  Align = "start"
	Middle Align = "middle"
	End    Align = "end"
)

// Text is one level line of words, with At on its baseline.
type Text struct {
	At     Point
	Words  string
	Size   float64
	Align  Align
	Bold   bool
	Colour Colour
}
