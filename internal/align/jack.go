package align

import (
	"cmp"
	"regexp"
	"strconv"

	"aligntool/internal/errs"
	"aligntool/internal/units"
)

// JackTurns is how far to turn a jack bolt for a move, in turns and in flats of a hexagon head.
func JackTurns(move, pitch units.Length) (turns, flats float64) {
	turns = float64(move.Abs()) / float64(pitch)
	return turns, 6 * turns
}

// ParsePitch reads a jack bolt's thread as M16, M16x1.5, 1/2-13 or 13tpi, or
// its pitch as a length, in unit if it names none.
func ParsePitch(text string, unit units.Unit) (units.Length, error) {
	pitch := readPitch(units.Normalize(text), unit)
	if pitch < units.Millimetre/4 || pitch > 8*units.Millimetre {
		return 0, errs.Invalidf("%.50q is not a jack bolt's thread: "+
			"write it like M16, M16x1.5, 1/2-13 or 13tpi, or give the pitch, like 1.5mm", text)
	}
	return pitch, nil
}

var (
	metricThread = regexp.MustCompile(`^m ?([0-9]+)(?: ?[x×*] ?p?(.+))?$`)
	inchThread   = regexp.MustCompile(`^(?:[0-9][0-9/⁄ -]*"? ?- ?([1-9][0-9]?) ?(?:un[cf]?)?|([1-9][0-9]?) ?tpi)$`)

	// isoCoarse is the pitch of each ISO coarse thread, by its diameter, in millimetres.
	isoCoarse = map[string]string{
		"6": "1", "8": "1.25", "10": "1.5", "12": "1.75", "14": "2", "16": "2", "18": "2.5", "20": "2.5",
		"22": "2.5", "24": "3", "27": "3", "30": "3.5", "33": "3.5", "36": "4", "42": "4.5", "48": "5",
	}
)

// readPitch returns zero for what it cannot read.
func readPitch(text string, unit units.Unit) units.Length {
	if inch := inchThread.FindStringSubmatch(text); inch != nil {
		threads, _ := strconv.Atoi(inch[1] + inch[2])
		return nearest(float64(units.Inch) / float64(threads))
	}
	if metric := metricThread.FindStringSubmatch(text); metric != nil {
		text = cmp.Or(metric[2], isoCoarse[metric[1]])
		unit = units.MM
	}
	pitch, _ := units.ParseLength(text, unit)
	return pitch
}
