package job

import (
	"cmp"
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
	// JobsOf returns the machine's jobs, newest first, apart from those that are only planned.
	// The job being changed may be among them. The caller must not change them.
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
	// Openings, if set, is shared by writers that open many jobs, one after another.
	Openings *Openings

	env     Env
	history History
	by      string
	job     *Job
	// keepsSignature is set by [KeepSignature].
	keepsSignature bool
	// addedUp is false between two changes that need no verdict, when job holds only its applied records.
	addedUp bool
	// checking says that nothing is saved, because only the errors are wanted.
	checking bool
	// justOpened says that this writer took the job's limits from the catalogue, and has saved only values since.
	justOpened bool
}

// NewWriter returns a writer for a job or, given a History with only an ID, for a new one.
// If by is empty, the author is whoever made the job's last entry.
func NewWriter(env Env, history History, by string) *Writer {
	if len(history.Log) > 0 {
		by = cmp.Or(by, history.Log[len(history.Log)-1].By)
	}
	return &Writer{env: env, history: history, by: by, job: history.Fold(), addedUp: true}
}

// Job returns the job with every change so far.
func (w *Writer) Job() *Job { return w.job }

// History returns the job's records, with every change so far.
func (w *Writer) History() History { return w.history }

// Open returns the change that opens a job, or begins a work order as the fitter completed it.
func Open(spec Spec) Change { return &opening{Spec: spec} }

// Apply saves a station's changes. A work order that is not open yet is opened as it stands.
func (w *Writer) Apply(changes ...Change) error {
	if err := w.saveAll(changes); err != nil {
		return err
	}
	w.addUp()
	return w.guardOlderReleases()
}

// saveAll may leave the job without its verdict.
func (w *Writer) saveAll(changes []Change) error {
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
		// Whether a signature locks the job depends on its status.
		if needsVerdict(change) || w.job.Signature != nil {
			w.addUp()
			_, w.justOpened = change.(*opening)
		}
		if err := w.save(change, "", &w.history.Log); err != nil && !errors.Is(err, errNothingNew) {
			return err
		}
	}
	return nil
}

// needsVerdict is false for a change whose prepare looks at nothing that [Job.addUp] derives.
// A run of those, such as a sheet's row, is judged once at its end.
func needsVerdict(change Change) bool {
	switch change := change.(type) {
	case *Reading:
		return change.Runout != ""
	case *Point:
		return change.Runout != ""
	case *Note:
		return false
	}
	return true
}

func (w *Writer) addUp() {
	if !w.addedUp {
		w.job.addUp()
		w.addedUp = true
	}
}

// Send saves one of the hub's changes, addressed to a station.
func (w *Writer) Send(station string, change Change) error {
	err := w.save(change, station, &w.history.FromHub)
	w.addUp()
	return err
}

// add saves an entry that a rule calls for, and leaves the job up to date.
func (w *Writer) add(change Change) error {
	err := w.save(change, "", &w.history.Log)
	w.addUp()
	return err
}

func (w *Writer) save(change Change, recipient string, to *[]Record) error {
	if err := cleanName(lang.T("name of the person"), &w.by, true); err != nil {
		return err
	}
	if err := w.Openings.prepare(change, w); err != nil {
		return err
	}
	if err := w.checkSignatureKept(change); err != nil {
		return err
	}
	record, err := w.record(change, recipient)
	if err != nil {
		return err
	}
	*to = append(*to, record)
	if w.addedUp || needsVerdict(change) {
		w.job = w.history.replay()
	} else {
		// Nothing has been derived yet, and such a change alters no earlier record.
		w.job.Log = append(w.job.Log, record)
		w.job.add(&w.job.Log[len(w.job.Log)-1])
	}
	w.addedUp = false
	return nil
}

// record saves a prepared change, and reads it back from what was saved, as every later reader will.
func (w *Writer) record(change Change, recipient string) (Record, error) {
	if w.checking {
		stamp := Stamp{Seq: int64(len(w.history.Log) + 1), By: w.by}
		return Record{Stamp: stamp, Kind: change.kind(), Change: change}, nil
	}
	body, err := w.Openings.encode(change)
	if err != nil {
		return Record{}, err
	}
	draft := Draft{
		Author: w.by, Subject: SubjectOf(w.history.ID), Kind: change.kind(), Body: body, Recipient: recipient,
	}
	if note, ok := change.(*Note); ok {
		draft.Photo = note.file()
	}
	entry, err := w.env.Append(draft)
	if err != nil {
		return Record{}, err
	}
	return w.Openings.read(entry), nil
}

// Checker works out many new jobs without a logbook, in a fraction of the time that [Site.Preview] takes.
// It is for one goroutine.
type Checker struct {
	Site     *Site
	openings Openings
}

// Check returns the error that [Site.Preview] would.
func (c *Checker) Check(by string, spec Spec, changes ...Change) error {
	w := NewWriter(&scratch{site: c.Site}, History{}, by)
	w.Openings = &c.openings
	w.checking = true
	return w.saveAll(append([]Change{Open(spec)}, changes...))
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
