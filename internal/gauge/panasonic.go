package gauge

import (
	"cmp"
	"fmt"

	"aligntool/internal/errs"
	"aligntool/internal/units"
)

// hlG1 follows the HL-G1 manual. What the sensor sends with no target is not
// known, so its alarm is asked before every value. The baud rate is assumed.
func hlG1() Protocol {
	return Protocol{
		Name: "hl-g1", Title: "Panasonic HL-G1 laser", Baud: 115200, Framing: "8N1",
		split: splitCR, decoder: newHLG1Decoder,
		request: func(o Options, _ int) []string {
			head := fmt.Sprintf("%%%02d#", cmp.Or(o.Address, 1))
			return []string{head + "ROA**\r", head + "RMD**\r"}
		},
		check: func(i Instrument) error {
			if i.Address > 99 {
				return errs.Invalidf("an HL-G1's address has two digits: give 1 to 99")
			}
			return nil
		},
	}
}

var (
	hlG1Frame = pattern(`%(\d\d)([ -~]+)(\*\*|[\dA-F]{2})`)
	hlG1Value = pattern(`\$(RMD)?([+-]\d{7})`)
)

func newHLG1Decoder(o Options) decoder {
	const span, count = 9_500_000, 100 * units.Nanometre
	alarm := false
	return func(frame string) []message {
		m := hlG1Frame(frame)
		if m == nil || whole(m[1]) != cmp.Or(o.Address, 1) || m[3] != "**" && m[3] != fmt.Sprintf("%02X", xor([]byte(frame[:len(frame)-2]))) {
			return nil
		}
		body := m[2]
		switch m = hlG1Value(body); {
		case body[0] == '#': // our request, echoed by an RS-485 adapter
			return only(chatter)
		case body == "$ROA+00000", body == "$ROA+00001":
			alarm = body == "$ROA+00001"
			return only(receipt)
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

func xor(data []byte) (check byte) {
	for _, b := range data {
		check ^= b
	}
	return check
}
