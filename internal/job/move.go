package job

import (
	"aligntool/internal/align"
	"aligntool/internal/lang"
	"aligntool/internal/units"
)

// Move says that the machine was moved, and starts a new round. The amounts are for the record only.
type Move struct {
	Feet []FootMove `json:"feet,omitempty"`
	Note string     `json:"note,omitempty"`
	// Ends, if set, is the round that the move ends. If two people report one move, the second changes nothing.
	Ends int `json:"-"`
}

// FootMove is what was done at one pair of feet: + is up or right.
type FootMove struct {
	Foot       align.Foot   `json:"foot"`
	Vertical   units.Length `json:"vertical_nm"`
	Horizontal units.Length `json:"horizontal_nm"`
}

func (*Move) kind() string { return "job.move" }

func (m *Move) prepare(w *Writer) error {
	if err := w.job.admitsAlignment(); err != nil {
		return err
	}
	if left := w.job.AsLeft(); m.Ends != 0 && m.Ends < left.Number && len(left.Sets) == 0 {
		return errNothingNew
	}
	return cleanText(lang.T("note"), &m.Note, false)
}

func (m *Move) apply(j *Job, record Record) {
	for _, coupling := range j.Couplings {
		last := coupling.AsLeft()
		next := newRound(last.Number+1, last.Limits, last.Setup)
		next.Move = &record
		coupling.Rounds = append(coupling.Rounds, next)
	}
	j.loosenHoldDown()
}

func (m *Move) describe(_ *Job, unit units.Unit) lang.Text {
	items := []lang.Text{lang.T("Machine moved")}
	for _, foot := range m.Feet {
		moved := func(by units.Length, plus, minus lang.Text) {
			if by < 0 {
				plus = minus
			}
			if by != 0 {
				items = append(items, lang.F("feet moved by|%s %s %s", foot.Foot.Label(), plus, by.Abs().Format(unit)))
			}
		}
		moved(foot.Vertical, lang.T("up"), lang.T("down"))
		moved(foot.Horizontal, lang.T("moved|right"), lang.T("moved|left"))
	}
	if m.Note != "" {
		items = append(items, lang.Verbatim(m.Note))
	}
	return lang.List(items)
}
