package codec

import (
	"cmp"
	"fmt"

	"aligntool/internal/errs"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// hlG1 follows the HL-G1 manual. What the sensor sends with no target is not
// known, so its alarm is asked before every value. The baud rate is assumed.
func hlG1() Protocol {
	return Protocol{
		Name:    "hl-g1",
		Title:   lang.Mark("Panasonic HL-G1 laser"),
		Baud:    115200,
		Framing: "8N1",
		split:   splitCR,
		decoder: newHLG1Decoder,
		Request: func(o Options, _ int) []string {
			head := fmt.Sprintf("%%%02d#", cmp.Or(o.Address, 1))
			return []string{head + "ROA**\r", head + "RMD**\r"}
		},
		check: func(o Options) error {
			if o.Address > 99 {
				return errs.Invalidf("an HL-G1's address has two digits: give 1 to 99")
			}
			return nil
		},
	}
}

var (
	hlG1Frame = Pattern(`%(\d\d)([ -~]+)(\*\*|[\dA-F]{2})`)
	hlG1Value = Pattern(`\$(RMD)?([+-]\d{7})`)
)

func newHLG1Decoder(o Options) decoder {
	const (
		span  = 9_500_000
		count = 100 * units.Nanometre
	)
	alarm := false
	return func(frame string) []message {
		m := hlG1Frame(frame)
		if m == nil || whole(m[1]) != cmp.Or(o.Address, 1) || !hlG1Valid(frame) {
			return nil
		}
		body := m[2]
		m = hlG1Value(body)
		switch {
		case body[0] == '#': // our request, echoed by an RS-485 adapter
			return only(kindChatter)
		case body == "$ROA+00000", body == "$ROA+00001":
			alarm = body == "$ROA+00001"
			return only(kindReceipt)
		case m == nil:
			return refused(body)
		}
		counts := whole(m[2])
		result := counted(counts, count)
		if alarm {
			result = problem(1, noValueYet)
		} else if max(counts, -counts) > span {
			result = problem(1, outOfRange)
		}
		result.streamed = m[1] == ""
		return one(result)
	}
}

// hlG1Valid checks the last two characters, which are a checksum or ** for none.
func hlG1Valid(frame string) bool {
	end := len(frame) - 2
	return frame[end:] == "**" || frame[end:] == fmt.Sprintf("%02X", xor([]byte(frame[:end])))
}

func xor(data []byte) (check byte) {
	for _, b := range data {
		check ^= b
	}
	return check
}
