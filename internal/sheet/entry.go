package sheet

import (
	"fmt"
	"slices"

	"aligntool/internal/align"
	"aligntool/internal/job"
	"aligntool/internal/units"
)

// unknownPerson is the author of a row that names no one: every entry needs one.
const unknownPerson = "unknown"

// entry is the job that a row means, or an as-found row and an as-left row together.
type entry struct {
	row int
	// key names the entry by its meaning. firstKey is the one that the first release gave its row, or empty.
	key, firstKey string
	// writtenBy is the person as the row has it, which may be no one.
	by, writtenBy string
	note          string
	stage         stage
	spec          job.Spec
	rounds        []round

	// assumed says that readings were taken for millimetres because nothing gives their unit.
	assumed bool
	// strays are the row's numbers that may be readings, and were not read.
	strays []stray
	// failedIn are the columns in which the sheet itself says that the row failed.
	failedIn []int
}

// round is the readings at one position of the machine.
type round struct {
	row                        int
	setup                      align.Setup
	dials                      []dialSet
	alignment, offset, spacing *job.Reading
}

func (r round) isEmpty() bool {
	return r.dials == nil && r.alignment == nil && r.offset == nil && r.spacing == nil
}

// dialSet is one dial's columns. A position that is neither read nor out of reach was left empty.
type dialSet struct {
	job.Measurement
	units.Readings
	outOfReach []float64
	// whole says that one cell held it.
	whole bool
}

// changes are the entries that follow the job's opening. They are new at each call.
func (e entry) changes(file string) (changes []job.Change) {
	for i, r := range e.rounds {
		if i > 0 {
			// A set-up that is as before saves nothing.
			changes = append(changes, &job.Move{}, &job.SetUp{Setup: r.setup})
		}
		if !e.spec.Planned {
			changes = append(changes, r.changes(job.Source{Kind: job.SourceImported, File: fmt.Sprintf("%s:%d", file, r.row)})...)
		}
	}
	if e.note != "" {
		changes = append(changes, &job.Note{Text: e.note})
	}
	return changes
}

func (r round) changes(source job.Source) (changes []job.Change) {
	for _, set := range r.dials {
		set.Source = source
		changes = append(changes, set.changes()...)
	}
	for _, reading := range []*job.Reading{r.alignment, r.offset, r.spacing} {
		if reading != nil {
			fresh := *reading
			fresh.Source = source
			changes = append(changes, &fresh)
		}
	}
	return changes
}

// changes saves a set with gaps as points, which tell a position out of reach from one still to read.
// Top and bottom alone are a whole set, which gives the moves in their plane and no pass.
func (s dialSet) changes() (changes []job.Change) {
	m := s.Measurement
	if s.whole || s.OnePlane() || len(s.Points) == len(hours) {
		return []job.Change{&job.Reading{Measurement: m, Dial: &s.Readings}}
	}
	id := job.NewID()
	for _, degrees := range job.ClockPositions() {
		if at := slices.IndexFunc(s.Points, func(p units.Point) bool { return p.Degrees == degrees }); at >= 0 {
			changes = append(changes, &job.Point{Measurement: m, Set: id, Degrees: degrees, Value: &s.Points[at].Value})
		} else if slices.Contains(s.outOfReach, degrees) {
			changes = append(changes, &job.Point{Measurement: m, Set: id, Degrees: degrees})
		}
	}
	if s.Closing != nil {
		changes = append(changes, &job.Point{Measurement: m, Set: id, Value: s.Closing, Closing: true})
	}
	return changes
}
