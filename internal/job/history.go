package job

import (
	"slices"
	"strings"

	"aligntool/internal/logbook/digest"
)

// forkMark joins a job's id and the start of the hash at which its second history begins.
const forkMark = "~"

// SubjectOf returns the logbook's subject for a job's id: what to verify, and what a change is about.
func SubjectOf(id string) string {
	subject, _, _ := strings.Cut(id, forkMark)
	return subject
}

// ForkID returns the id of the history of a subject that parts from the first at the entry with this hash.
func ForkID(subject string, fork digest.Hash) string { return subject + forkMark + fork.String()[:8] }

// History is one account of a job: its station's records, and those that the hub sent about it.
type History struct {
	ID           string
	Log, FromHub []Record
	// Forked says that another history of the job exists.
	Forked bool
}

// IsJob reports whether the records begin a job or order one. A logbook holds other subjects too.
func (h History) IsJob() bool {
	if len(h.Log) > 0 {
		return h.Log[0].Kind == (*opening)(nil).kind()
	}
	return slices.ContainsFunc(h.FromHub, is[*Order])
}

// is reports whether a record holds a change of type T.
func is[T Change](r Record) bool {
	_, ok := r.Change.(T)
	return ok
}

// Fold adds the records up to the job's state.
func (h History) Fold() *Job {
	j := h.replay()
	j.addUp()
	return j
}

// replay applies the records, and derives nothing from them yet.
func (h History) replay() *Job {
	j := &Job{
		ID: h.ID, Log: slices.Clone(h.Log), Forked: h.Forked,
		runouts: map[runoutKey]*Set{}, confirmed: map[string]Stamp{},
	}
	for _, record := range h.FromHub {
		if record.Change == nil {
			j.unreadable = true
			continue
		}
		record.Change.apply(j, record)
	}
	markVoided(j.Log)
	for i := range j.Log {
		j.add(&j.Log[i])
	}
	return j
}

func (j *Job) add(record *Record) {
	j.Head = record.Hash
	// A second opening, or work before the first, comes from no release that this one understands.
	if is[*opening](*record) == j.begun {
		record.Change = nil
	}
	if j.liftsSignature(*record) {
		j.Signature = nil
	}
	switch {
	case record.Change == nil:
		j.unreadable = true
	case record.Voided == nil:
		record.Change.apply(j, *record)
	}
}
