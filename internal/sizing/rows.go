package sizing

import (
	"strconv"
	"strings"

	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// Verdict says whether a design or a diameter will do. Its values are those of a job's verdict.
type Verdict string

// The verdicts.
const (
	Pass       Verdict = "pass"
	Fail       Verdict = "fail"
	Incomplete Verdict = "incomplete"
)

// Row is one figure of a result, as every front end shows it.
// A label that starts with spaces continues the row before.
type Row struct{ Label, Value lang.Text }

// rows collects figures. For a reader who works in inches, each is followed by its value in those units.
type rows struct {
	list     []Row
	imperial bool
}

// imperialUnits gives each metric unit's counterpart, its size, and the decimals to print.
var imperialUnits = map[string]struct {
	name     string
	size     float64
	decimals int
}{
	"mm":  {"in", units.Inch.MM(), 3},
	"N·m": {"lbf·ft", newtonsPerLbf * 0.3048, 1},
	"N":   {"lbf", newtonsPerLbf, 0},
	"MPa": {"ksi", mpaPerKsi, 1},
}

func (r *rows) add(label lang.Text, value string) {
	r.list = append(r.list, Row{label, lang.Verbatim(value)})
}

func (r *rows) figure(label lang.Text, value float64, unit string) {
	text := strings.TrimSpace(exact(value) + " " + unit)
	if other, ok := imperialUnits[unit]; ok && r.imperial {
		text += " (" + strconv.FormatFloat(value/other.size, 'f', other.decimals, 64) + " " + other.name + ")"
	}
	r.add(label, text)
}

// known adds a figure unless it is zero, which stands for one that could not be worked out.
func (r *rows) known(label lang.Text, value float64, unit string) {
	if value != 0 {
		r.figure(label, value, unit)
	}
}

func exact(value float64) string { return strconv.FormatFloat(value, 'f', -1, 64) }
