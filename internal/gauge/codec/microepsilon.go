package codec

import (
	"slices"
	"time"

	"aligntool/internal/errs"
	"aligntool/internal/lang"
)

// optoNCDT follows the ILD1420 manual. The sensor's output must already be set to RS-422.
func optoNCDT() Protocol {
	return Protocol{
		Name:    "optoncdt",
		Title:   lang.Mark("Micro-Epsilon optoNCDT ILD1420 laser"),
		Baud:    921600,
		Framing: "8N1",
		Streams: true,
		Needs:   []string{"range"},
		split:   splitChecked(func([]byte) int { return 3 }, ildValid),
		Binary:  true,
		decoder: newILDDecoder,
		check:   checkILDRange,
		// Waking for each of 4,000 values a second costs more than decoding them.
		Gather: 3 * time.Millisecond,
	}
}

func checkILDRange(o Options) error {
	models := []float64{10, 25, 50, 100, 200, 500}
	if !slices.Contains(models, o.Range.MM()) {
		return errs.Invalidf("no ILD1420 has a range of %s: give the number in its name, 10, 25, 50, 100, 200 or 500",
			o.Range)
	}
	return nil
}

// ildValid checks the top two bits, which mark the low, middle and high byte.
func ildValid(frame []byte) bool {
	return len(frame) == 3 && frame[0]>>6 == 0 && frame[1]>>6 == 1 && frame[2]>>7 == 1
}

func newILDDecoder(o Options) decoder {
	const (
		fullScale  = 65520
		firstError = 262075
	)
	percent := o.Range.MM() / 100
	start := 1.0
	highest := fullScale
	if o.Mastered {
		// Mastering shifts the count, which may then use all 18 bits.
		start = 51
		highest = firstError - 1
	}
	return func(frame string) []message {
		if !ildValid([]byte(frame)) {
			return nil
		}
		if frame[2]&0x40 != 0 { // intensity, counter or time
			return only(kindChatter)
		}
		x := int(frame[0]&0x3F) | int(frame[1]&0x3F)<<6 | int(frame[2]&0x3F)<<12
		if x > highest {
			return one(problem(1, ildFault(x)))
		}
		distance := (float64(x)*102/fullScale - start) * percent
		return one(message{channel: 1, number: distance, count: 102.0 / fullScale * percent, unit: mm})
	}
}

func ildFault(code int) lang.Text {
	switch code {
	case 262075:
		return lang.T("too much data for the baud rate: lower the sensor's measuring rate")
	case 262076:
		return lang.T("no target: aim the laser at the surface")
	case 262077:
		return lang.T("the target is too near: move the sensor back")
	case 262078:
		return lang.T("the target is too far: move the sensor closer")
	case 262080, 262081:
		return lang.T("the reflection cannot be evaluated: clean the surface, or tilt the sensor off a shiny one")
	case 262082:
		return lang.T("the laser is off: switch it on")
	}
	return outOfRange
}
