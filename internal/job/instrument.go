package job

import (
	"cmp"
	"slices"
	"strings"
	"time"
)

// Instrument is what a job keeps of a gauge or a wrench beside each of its values.
type Instrument struct {
	Name     string `json:"name,omitempty"`
	Protocol string `json:"protocol"`
	Serial   string `json:"serial,omitempty"`
	// CalibrationDue is a day such as 2026-03-31, or empty.
	CalibrationDue string `json:"calibration_due,omitempty"`
	Simulated      bool   `json:"simulated,omitempty"`
}

// Label names the instrument for people.
func (i Instrument) Label() string {
	return strings.TrimSpace(cmp.Or(i.Name, i.Protocol) + " " + i.Serial)
}

// OverdueAt reports whether the calibration had run out on the day of at. The due day itself is in time.
func (i Instrument) OverdueAt(at time.Time) bool {
	return i.CalibrationDue != "" && at.Format(time.DateOnly) > i.CalibrationDue
}

// Source returns the source of a value that the instrument sent in the frame raw.
func (i Instrument) Source(raw string) Source {
	source := Source{Kind: SourceInstrument, Instrument: &i, Raw: raw}
	if i.Simulated {
		source.Kind = SourceSimulated
	}
	return source
}

// UsedInstrument is an instrument whose values stand in a job.
type UsedInstrument struct {
	Instrument
	// Overdue says that it gave a value after its calibration had run out.
	Overdue bool
}

// Instruments lists the instruments whose values stand, in order of first use.
func (j *Job) Instruments() (used []UsedInstrument) {
	for _, record := range j.Log {
		source := record.Source()
		if source == nil || source.Instrument == nil || record.Voided != nil {
			continue
		}
		at := slices.IndexFunc(used, func(u UsedInstrument) bool { return u.Instrument == *source.Instrument })
		if at < 0 {
			at = len(used)
			used = append(used, UsedInstrument{Instrument: *source.Instrument})
		}
		used[at].Overdue = used[at].Overdue || source.Instrument.OverdueAt(j.wrongClock.timeOf(record, j.Log))
	}
	return used
}
