package capture

import (
	"context"
	"errors"

	"aligntool/internal/errs"
	"aligntool/internal/gauge"
	"aligntool/internal/job"
)

// ErrOutOfReach is what an [Operator] returns for a position that cannot be read.
var ErrOutOfReach = errors.New("out of reach")

// Operator is someone who takes a set with one gauge, a position at a time.
type Operator interface {
	// Take asks for the shafts to be turned to degrees, and waits for the value there.
	// A [gauge.Fault] withdraws the value before.
	Take(degrees float64) (Value, error)
	// Confirm fails if the values so far were no button presses.
	Confirm() error
	// Save saves a change and returns the job with it.
	Save(job.Change) (*job.Job, error)
}

// ClockSet takes one dial round the clock positions, saving each value as it comes.
type ClockSet struct {
	Of job.Measurement
	// Resume goes on with the unfinished set. Close adds a closing reading at 12 o'clock.
	Resume, Close bool
}

// Take leads the operator through the set.
func (c ClockSet) Take(j *job.Job, operator Operator) error {
	points, err := c.plan(j)
	if err != nil {
		return err
	}
	for next := 0; next < len(points); {
		point := points[next]
		value, err := operator.Take(point.Degrees)
		switch {
		case gauge.IsFault(err) && next == 0:
			continue
		case gauge.IsFault(err):
			next--
			if j, err = c.withdraw(j, operator); err != nil {
				return err
			}
			continue
		case errors.Is(err, ErrOutOfReach):
			point.Measurement = c.Of
		case err != nil:
			return errs.Invalidf("at %s: %w", job.Position(point.Degrees), err)
		default:
			point.Measurement = value.As(c.Of)
			point.Value = &value.Length
		}
		next++
		if next == len(points) {
			// A gauge left sending all the time gives one value four times over: a perfect TIR.
			if err := operator.Confirm(); err != nil {
				return c.discard(j, operator, point.Set, err)
			}
		}
		if j, err = operator.Save(&point); err != nil {
			return err
		}
	}
	return nil
}

func (c ClockSet) plan(j *job.Job) (points []job.Point, err error) {
	id := job.NewID()
	positions := job.ClockPositions()
	if c.Resume {
		set := j.Current(c.Of)
		if set == nil || len(set.Missing()) == 0 {
			return nil, errs.Conflictf("there is no unfinished %s set to resume: leave --resume out", c.Of.Quantity.Label())
		}
		id = set.ID
		positions = set.Missing()
	}
	for _, degrees := range positions {
		points = append(points, job.Point{Set: id, Degrees: degrees})
	}
	if c.Close {
		points = append(points, job.Point{Set: id, Closing: true})
	}
	return points, nil
}

// discard voids what is saved of a set that cannot be trusted.
func (c ClockSet) discard(j *job.Job, operator Operator, id string, why error) error {
	set := j.Current(c.Of)
	if set == nil || set.ID != id || errors.Is(why, context.Canceled) {
		return why
	}
	_, err := operator.Save(job.VoidSet(set, why.Error()))
	return errors.Join(why, err)
}

// withdraw voids the point that the operator cancelled at the gauge.
func (c ClockSet) withdraw(j *job.Job, operator Operator) (*job.Job, error) {
	set := j.Current(c.Of)
	if set == nil {
		return nil, errs.Conflictf("the set was voided elsewhere: start it again")
	}
	last := set.Records[len(set.Records)-1]
	return operator.Save(&job.Void{Entries: []int64{last.Seq}, Reason: "cancelled at the gauge", Undo: true})
}
