package job

import (
	"cmp"
	"encoding/json"
	"errors"
	"iter"
	"slices"
	"time"

	"aligntool/internal/errs"
	"aligntool/internal/lang"
)

// errNothingNew makes a change that the job already holds, such as a double tap, succeed without an entry.
var errNothingNew = errors.New("nothing new")

// Env is all that a change needs from outside its job.
type Env interface {
	// Site returns the catalogue and the settings as they are now.
	Site() (*Site, error)
	Now() time.Time
	// JobsOf returns the machine's jobs, newest first. The job being changed may be among them.
	JobsOf(Machine) iter.Seq2[*Job, error]
	// Append saves a draft and returns it as every later reader will see it.
	Append(Draft) (Entry, error)
}

// Draft is an entry that is yet to be saved.
type Draft struct {
	Author, Subject, Kind string
	Body                  []byte
	Photo                 *PhotoFile
	// Recipient is the station to which one of the hub's entries goes.
	Recipient string
}

// Writer checks changes against every rule and saves them, keeping the job up to date for the next.
// After an error the caller must discard what the Writer has appended.
type Writer struct {
	env            Env
	history        History
	by             string
	job            *Job
	keepsSignature bool // see [KeepSignature]
}

// NewWriter returns a writer for a job or, given a History with only an ID, for a new one.
// If by is empty, the author is whoever made the job's last entry.
func NewWriter(env Env, history History, by string) *Writer {
	if len(history.Log) > 0 {
		by = cmp.Or(by, history.Log[len(history.Log)-1].By)
	}
	return &Writer{env: env, history: history, by: by, job: history.Fold()}
}

// Job returns the job with every change so far.
func (w *Writer) Job() *Job { return w.job }

// Open returns the change that opens a job, or begins a work order as the fitter completed it.
func Open(spec Spec) Change { return &opening{Spec: spec} }

// Apply saves a station's changes. A work order that is not open yet is opened as it stands.
func (w *Writer) Apply(changes ...Change) error {
	if err := cmp.Or(w.job.notWithdrawn(), w.job.notCancelled()); err != nil {
		return err
	}
	opens := slices.ContainsFunc(changes, func(c Change) bool { return is[*opening](Record{Change: c}) })
	switch {
	case opens && w.job.begun:
		return errs.Conflictf("job %s is open already", w.job.Tag)
	case !opens && !w.job.begun:
		changes = append([]Change{Open(w.job.Spec)}, changes...)
	}
	for _, change := range changes {
		if err := w.add(change); err != nil && !errors.Is(err, errNothingNew) {
			return err
		}
	}
	return w.guardOlderReleases()
}

// Send saves one of the hub's changes, addressed to a station.
func (w *Writer) Send(station string, change Change) error {
	return w.save(change, station, &w.history.FromHub)
}

func (w *Writer) add(change Change) error { return w.save(change, "", &w.history.Log) }

func (w *Writer) save(change Change, recipient string, to *[]Record) error {
	if err := cleanName(lang.T("name of the person"), &w.by, true); err != nil {
		return err
	}
	if err := change.prepare(w); err != nil {
		return err
	}
	if err := w.checkSignatureKept(change); err != nil {
		return err
	}
	body, err := json.Marshal(change)
	if err != nil {
		return err
	}
	draft := Draft{Author: w.by, Subject: SubjectOf(w.history.ID), Kind: change.kind(), Body: body, Recipient: recipient}
	if note, ok := change.(*Note); ok {
		draft.Photo = note.file()
	}
	entry, err := w.env.Append(draft)
	if err != nil {
		return err
	}
	// The state comes from what was saved, as it will for every later reader.
	*to = append(*to, Read(entry))
	w.job = w.history.Fold()
	return nil
}

// Preview returns the job that these changes would open. It saves nothing, and knows no earlier job.
func (s *Site) Preview(by string, spec Spec, changes ...Change) (*Job, error) {
	w := NewWriter(&scratch{site: s}, History{ID: NewID()}, by)
	if err := w.Apply(append([]Change{Open(spec)}, changes...)...); err != nil {
		return nil, err
	}
	return w.job, nil
}

// scratch is an [Env] that keeps nothing.
type scratch struct {
	site    *Site
	entries int64
}

func (s *scratch) Site() (*Site, error) { return s.site, nil }
func (s *scratch) Now() time.Time       { return time.Time{} }

func (s *scratch) JobsOf(Machine) iter.Seq2[*Job, error] { return func(func(*Job, error) bool) {} }

func (s *scratch) Append(draft Draft) (Entry, error) {
	s.entries++
	return Entry{Stamp: Stamp{Seq: s.entries, By: draft.Author}, Kind: draft.Kind, Body: draft.Body}, nil
}
