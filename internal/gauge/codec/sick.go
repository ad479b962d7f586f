package codec

import (
	"cmp"
	"encoding/binary"
	"fmt"

	"aligntool/internal/errs"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

const (
	stx = 0x02
	etx = 0x03
	ack = 0x06
	nak = 0x15

	odMiniRequest = "\x02C\xB0\x01\x03\xF2"
)

// odMini follows the SICK OD Mini manual. The baud rate is assumed.
func odMini() Protocol {
	return Protocol{
		Name:    "od-mini",
		Title:   lang.Mark("SICK OD Mini and Optex CD22 lasers"),
		Baud:    9600,
		Framing: "8N1",
		split:   splitChecked(odMiniSize, odMiniValid),
		Binary:  true,
		decoder: newODMiniDecoder,
		Request: sends(odMiniRequest),
		check: func(o Options) error {
			if count, span := odMiniScale(o); count == 0 || span == 0 {
				return errs.Invalidf(
					"od-mini frames cannot be read without the model: give --model 35, or for another model --scale and --range from its manual")
			}
			return nil
		},
	}
}

// odMiniScale returns one count and the whole range. They are known for the 35 mm model only.
func odMiniScale(o Options) (count, span units.Length) {
	if o.Model == 35 {
		return cmp.Or(o.Scale, 10*units.Micrometre), cmp.Or(o.Range, 30*units.Millimetre)
	}
	return o.Scale, o.Range
}

func odMiniSize(data []byte) int {
	if data[0] != stx {
		return 0
	}
	return 6
}

func odMiniValid(frame []byte) bool {
	return odMiniSize(frame) == len(frame) && frame[4] == etx && frame[5] == xor(frame[1:4])
}

func newODMiniDecoder(o Options) decoder {
	count, span := odMiniScale(o)
	return func(frame string) []message {
		data := []byte(frame)
		switch {
		case frame == odMiniRequest: // echoed by an RS-485 adapter
			return only(kindChatter)
		case !odMiniValid(data):
			return nil
		case data[1] == nak:
			return refused(fmt.Sprintf("%02X", data[2]))
		case data[1] != ack:
			return nil
		}
		counts := int(int16(binary.BigEndian.Uint16(data[2:])))
		if (units.Length(counts) * count).Abs() > span/2 {
			return one(problem(1, outOfRange))
		}
		return one(counted(counts, count))
	}
}
