package capture

import (
	"aligntool/internal/align"
	"aligntool/internal/job"
	"aligntool/internal/tolerance"
	"aligntool/internal/units"
)

// LiveMove follows the dials while a machine leaves one round's position. It never changes once made.
type LiveMove struct {
	from    int
	plane   align.Plane
	before  Values
	Degrees float64
}

// StartLiveMove notes where the dials rest before the machine is moved from a round's position. It
// returns the change that records the move. The caller must save that before showing any figure, so that a
// verdict never outlives the position that earned it. plane may be empty at 12, 3, 6 and 9 o'clock.
func StartLiveMove(from *job.Round, plane align.Plane, degrees float64, before Values) (*LiveMove, job.Change, error) {
	move := &LiveMove{from: from.Number, plane: plane, before: before, Degrees: degrees}
	if _, err := move.remaining(from, before, ""); err != nil {
		return nil, nil, err
	}
	return move, &job.Move{Ends: from.Number}, nil
}

// UnderWay is false once the machine has been measured again, or the move has been voided.
func (m *LiveMove) UnderWay(j *job.Job) bool {
	return m != nil && m.from == len(j.Rounds())-1 && len(j.AsLeft().Sets) == 0
}

// Remaining returns the moves that are left, now that the dials show these values.
func (m *LiveMove) Remaining(j *job.Job, now Values, unit units.Unit) (job.Advice, error) {
	return m.remaining(j.Rounds()[m.from-1], now, unit)
}

func (m *LiveMove) remaining(from *job.Round, now Values, unit units.Unit) (job.Advice, error) {
	if err := now.CheckAt(m.Degrees); err != nil {
		return job.Advice{}, err
	}
	return from.Remaining(m.rest(now), unit)
}

// Verdict says whether the move has gone far enough in its plane, now that the dials show these values.
func (m *LiveMove) Verdict(j *job.Job, now Values) tolerance.Verdict {
	return j.Rounds()[m.from-1].PlaneVerdict(m.rest(now))
}

func (m *LiveMove) rest(now Values) align.Rest {
	rest := align.Rest{Degrees: m.Degrees, Plane: m.plane, Change: map[align.Role]units.Length{}}
	for quantity, value := range now {
		rest.Change[align.Role(quantity)] = value.Length - m.before[quantity].Length
	}
	return rest
}
