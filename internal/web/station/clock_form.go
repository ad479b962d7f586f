package station

import (
	"context"
	"maps"
	"slices"
	"strings"

	"aligntool/internal/errs"
	"aligntool/internal/job"
	"aligntool/internal/units"
)

// typedDials is what each dial showed at one position, as typed.
type typedDials map[job.Quantity]string

// clockRequest is a whole turn of dials that were read by eye.
type clockRequest struct {
	request
	Runout  string     `json:"runout"`
	Round   int        `json:"round"`
	At12    typedDials `json:"at12"`
	At3     typedDials `json:"at3"`
	At6     typedDials `json:"at6"`
	At9     typedDials `json:"at9"`
	Closing typedDials `json:"closing"`
}

// positions are in the order of [job.ClockPositions].
func (r clockRequest) positions() []typedDials { return []typedDials{r.At12, r.At3, r.At6, r.At9} }

func typeClock(_ context.Context, j *job.Job, r clockRequest) ([]job.Change, error) {
	dials := typedDials{}
	for _, position := range r.positions() {
		maps.Copy(dials, position)
	}
	var changes []job.Change
	for _, quantity := range slices.Sorted(maps.Keys(dials)) {
		reading, err := r.reading(j, quantity)
		if err != nil {
			return nil, errs.Invalidf("%s: %w", quantity.Label(), err)
		}
		changes = append(changes, reading)
	}
	return changes, needValue(changes)
}

func (r clockRequest) reading(j *job.Job, quantity job.Quantity) (*job.Reading, error) {
	m := job.Measurement{Quantity: quantity, Runout: r.Runout, Round: r.Round, Source: job.Source{Device: r.Device}}
	var set units.Readings
	var texts []string
	for i, degrees := range job.ClockPositions() {
		text := strings.TrimSpace(r.positions()[i][quantity])
		if text == outOfReach || strings.EqualFold(text, "x") {
			continue
		}
		value, err := units.ParseLength(text, r.unitIn(j))
		if err != nil {
			return nil, errs.Invalidf("%s: %w", job.Position(degrees), err)
		}
		texts = append(texts, text)
		set.Points = append(set.Points, units.Point{Degrees: j.DialPosition(m, degrees), Value: value})
	}
	if len(set.Points) < 2 {
		return nil, errs.Invalidf("read the dial at two positions at least")
	}
	if text := r.Closing[quantity]; text != "" && text != outOfReach {
		value, err := units.ParseLength(text, r.unitIn(j))
		if err != nil {
			return nil, err
		}
		set.Closing = &value
	}
	return &job.Reading{Measurement: m.Typed(r.unitIn(j), texts...), Dial: &set}, nil
}
