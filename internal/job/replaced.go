package job

import (
	"cmp"
	"slices"
)

// Replaced numbers the readings that were not voided, yet count for nothing because they were taken again.
func (j *Job) Replaced() (entries []int64) {
	for _, record := range j.Log {
		var stands bool
		switch change := record.Change.(type) {
		case *Reading:
			stands = j.Current(change.Measurement).holds(record, nil)
		case *Point:
			stands = j.Current(change.Measurement).holds(record, change)
		default:
			continue
		}
		if !stands && record.Voided == nil {
			entries = append(entries, record.Seq)
		}
	}
	return entries
}

// holds reports whether a record is part of the set and, for a point, the last at its position.
func (s *Set) holds(record Record, point *Point) bool {
	if s == nil {
		return false
	}
	at := slices.IndexFunc(s.Records, func(r Record) bool { return r.Seq == record.Seq })
	return at >= 0 && !slices.ContainsFunc(s.Records[at+1:], func(r Record) bool {
		later, ok := r.Change.(*Point)
		return ok && point != nil && later.Closing == point.Closing && later.Degrees == point.Degrees
	})
}

// EntriesFor returns the entries for a measurement that have not been voided,
// replaced ones too: voiding them all leaves it unmeasured.
func (j *Job) EntriesFor(m Measurement) (records []Record) {
	if m.Runout == "" {
		m.Round = cmp.Or(m.Round, len(j.Rounds()))
	}
	for _, record := range j.Log {
		of := record.Measurement()
		if of != nil && record.Voided == nil && of.Quantity == m.Quantity && of.Runout == m.Runout && (m.Runout != "" || of.Round == m.Round) {
			records = append(records, record)
		}
	}
	return records
}
