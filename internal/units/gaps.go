package units

import (
	"math"
	"slices"
	"strings"

	"aligntool/internal/errs"
)

// meansOfTwo averages points that give every position exactly twice, as when
// both shafts are turned half a turn and read again to cancel the hubs' runout.
func meansOfTwo(points []Point) (means []Point, ok bool) {
	for rest := slices.Clone(points); len(rest) > 0; {
		first := rest[0]
		rest = rest[1:]
		again := indexAt(rest, first.Degrees)
		if again < 0 || indexAt(means, first.Degrees) >= 0 {
			return nil, false
		}
		means = append(means, Point{first.Degrees, (first.Value + rest[again].Value) / 2})
		rest = slices.Delete(rest, again, again+1)
	}
	return means, true
}

// areGapPairs tells 3.10/3.00 from a fraction, by what follows the slash in any one field.
func areGapPairs(fields []string) bool {
	pairs := false
	for _, field := range fields {
		_, second, found := strings.Cut(field, "/")
		if !found {
			return false
		}
		digits := strings.TrimRightFunc(second, func(r rune) bool { return r < '0' || r > '9' })
		pairs = pairs || !slices.Contains(tapeDenominators, digits) && !slices.Contains(decimalDenominators, digits)
	}
	return pairs
}

// gapPairs reads two gaps at each quarter turn of both shafts: the one at that
// angle, and the one opposite. Half their difference is free of axial float.
// The points lie about the mean gap, so that they still read as gaps.
func (n Notation) gapPairs(entries []entry) (Readings, error) {
	var halves, means [4]Length
	var seen [4]bool
	for _, e := range entries {
		quarter := int(e.degrees / 90)
		if len(entries) != 4 || math.Mod(e.degrees, 90) != 0 || seen[quarter] {
			return Readings{}, errs.Invalidf("give two gaps at each of 0°, 90°, 180° and 270°, like 0:3.10/3.00")
		}
		seen[quarter] = true
		there, opposite, err := n.gapPair(e.value)
		if err != nil {
			return Readings{}, err
		}
		halves[quarter] = (there - opposite) / 2
		means[quarter] = (there + opposite) / 2
	}
	if n.gapsReadWorseOtherwise(halves, means) {
		return Readings{}, errs.Invalidf("these pairs of gaps read two ways: label every gap with the place where it was read, " +
			"giving top, bottom, left and right twice each, like top:3.10 bottom:3.00")
	}
	gap := (means[0] + means[1] + means[2] + means[3]) / 4
	return Clock(gap+halves[0], gap+halves[1], gap+halves[2], gap+halves[3]), nil
}

// gapPair reads 3.10/3.00. A unit on the second gap is the first one's too.
func (n Notation) gapPair(field string) (there, opposite Length, err error) {
	first, second, _ := strings.Cut(field, "/")
	if unit := n.NamedUnit(second); unit != "" {
		n.Unit = unit
	}
	if there, err = n.Length(first); err != nil {
		return 0, 0, err
	}
	opposite, err = n.Length(second)
	return there, opposite, err
}

// gapsReadWorseOtherwise guards against two other habits, which would cancel a real
// misalignment: writing the top gap first at every turn, and reading each place twice.
func (n Notation) gapsReadWorseOtherwise(halves, means [4]Length) bool {
	size := func(vertical, horizontal Length) Length { return FromMM(math.Hypot(vertical.MM(), horizontal.MM())) }
	slack := 2 * n.Unit.Graduation()
	asRead := size(halves[0]-halves[2], halves[1]-halves[3])
	topFirst := size(halves[0]+halves[2], halves[1]+halves[3])
	readTwice := size(means[0]-means[2], means[1]-means[3])
	// Axial float also changes the means, but seldom into a sine.
	meansAreSine := (means[0] + means[2] - means[1] - means[3]).Abs() <= max(slack, readTwice/10)
	return topFirst > asRead+slack || meansAreSine && readTwice > asRead+slack
}
