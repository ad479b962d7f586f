package units

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"aligntool/internal/errs"
)

// entry is a reading whose position is known, and whose value is still text.
type entry struct {
	degrees float64
	value   string
}

// labelPattern finds whatever may be a label: a clock hour, a word, or a direction in Japanese.
var labelPattern = regexp.MustCompile(`(?:^|[ ,;])(1[0-2]|[1-9]) ?(?:時|h|o'? ?clock|uhr)|[a-z]+|[上下左右天地]側?`)

// labelDegrees is the position that a word names.
func labelDegrees(word string) (degrees float64, ok bool) {
	switch strings.TrimSuffix(word, "側") {
	case "t", "top", "up", "upper", "oben", "上", "天":
		return 0, true
	case "r", "rt", "right", "rechts", "右":
		return 90, true
	case "b", "bot", "btm", "bottom", "down", "lower", "unten", "下", "地":
		return 180, true
	case "l", "lt", "left", "links", "左":
		return 270, true
	}
	return 0, false
}

func hourDegrees(hour float64) float64 { return onCircle(30 * hour) }

// labelledEntries cuts normalized text at its labels. It is nil unless the text starts with one.
func labelledEntries(plain string) []entry {
	const separators = " ,;:/"
	var entries []entry
	valueStart := 0
	for _, at := range labelPattern.FindAllStringSubmatchIndex(plain, -1) {
		degrees, isLabel := labelDegrees(plain[at[0]:at[1]])
		if at[2] >= 0 {
			hour, _ := strconv.ParseFloat(plain[at[2]:at[3]], 64)
			degrees = hourDegrees(hour)
			isLabel = true
		}
		switch {
		case entries == nil && (!isLabel || at[0] > 0):
			return nil
		case !isLabel:
			continue
		case entries != nil:
			entries[len(entries)-1].value = strings.TrimRight(plain[valueStart:max(valueStart, at[0])], separators)
		}
		valueStart = len(plain) - len(strings.TrimLeft(plain[at[1]:], " :"))
		entries = append(entries, entry{degrees, strings.TrimRight(plain[valueStart:], separators)})
	}
	return entries
}

func values(entries []entry) []string {
	fields := make([]string, len(entries))
	for i, e := range entries {
		fields[i] = e.value
	}
	return fields
}

// labelled reads readings that name their positions, and puts them in clockwise order.
func (n Notation) labelled(entries []entry, plain, text string) (Readings, error) {
	undashed := func(e entry) bool { return !strings.HasPrefix(e.value, "-") }
	if !slices.ContainsFunc(entries, undashed) && !strings.Contains(plain, ":") {
		return Readings{}, errs.Invalidf(
			"%.80q reads two ways, as its dashes may be minus signs: put a colon after each label, like top:-0.05", text)
	}
	if err := checkTrailingUnit(values(entries), text); err != nil {
		return Readings{}, err
	}
	set, err := n.positioned(entries)
	set.sort()
	return set, err
}

// pairs reads degrees:reading pairs. If their angles are all 12, 3, 6 or 9 they are clock hours.
func (n Notation) pairs(fields []string) (Readings, error) {
	var entries []entry
	hours := true
	for _, field := range fields {
		angle, value, found := strings.Cut(field, ":")
		degrees, unit, err := SplitNumber(angle)
		if !found || err != nil || math.Abs(degrees) > 360 || !slices.Contains([]string{"", "°", "deg", "度"}, unit) {
			return Readings{}, errs.Invalidf(
				"%.50q is not a position and a reading: write it like top:0.06, 3:0.06 for 3 o'clock, or 90:0.06 in degrees", field)
		}
		hours = hours && unit == "" && slices.Contains([]float64{12, 3, 6, 9}, degrees)
		entries = append(entries, entry{degrees, value})
	}
	for i, e := range entries {
		entries[i].degrees = math.Mod(e.degrees+360, 360)
		if hours {
			entries[i].degrees = hourDegrees(e.degrees)
		}
		// The angle may be that of the shaft, with one gap read on each side of it.
		if i > 0 && entries[i].degrees == entries[i-1].degrees {
			return Readings{}, givenTwice(entries[i].degrees)
		}
	}
	set, err := n.positioned(entries)
	if hours {
		set.sort()
	}
	return set, err
}

// positioned reads the entries' values. A last entry at the first position is the closing reading.
func (n Notation) positioned(entries []entry) (Readings, error) {
	if len(entries) > MaxPoints {
		return Readings{}, tooManyPoints()
	}
	if areGapPairs(values(entries)) {
		return n.gapPairs(entries)
	}
	var points []Point
	for i, e := range entries {
		if outOfReach(e.value) {
			continue
		}
		value, err := n.listed(e.value, i)
		if err != nil {
			return Readings{}, err
		}
		points = append(points, Point{e.degrees, value})
	}
	if means, ok := meansOfTwo(points); ok {
		return Readings{Points: means}, nil
	}
	var set Readings
	for i, point := range points {
		earlier := indexAt(set.Points, point.Degrees)
		switch {
		case earlier < 0:
			set.Points = append(set.Points, point)
		case earlier == 0 && i == len(points)-1:
			set.Closing = &point.Value
		default:
			return Readings{}, givenTwice(point.Degrees)
		}
	}
	return set, nil
}

func indexAt(points []Point, degrees float64) int {
	return slices.IndexFunc(points, func(p Point) bool { return p.Degrees == degrees })
}

func givenTwice(degrees float64) error {
	return errs.Invalidf("%g° is given twice: keep one reading for each angle, "+
		"or write two gaps as 0:3.10/3.00, the one at that angle and the one opposite", degrees)
}
