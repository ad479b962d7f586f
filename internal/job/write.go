package job

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"slices"
	"sync"

	"aligntool/internal/errs"
	"aligntool/internal/lang"
	"aligntool/internal/logbook"
)

// errNothingNew makes a change that the job already holds, such as a double tap, succeed without an entry.
var errNothingNew = errors.New("nothing new")

// Actor says who makes a change.
type Actor struct {
	// By is the person's name. If empty, it is whoever made the job's last entry.
	By string
	// Key, if set, makes a repeat harmless: the second use saves nothing and returns the job as it is.
	Key string
}

// Create opens a job.
func (s *Store) Create(ctx context.Context, actor Actor, spec Spec, changes ...Change) (*Job, error) {
	return s.writeOne(ctx, func(b *Batch) (*Job, error) { return b.Create(actor, spec, changes...) })
}

// Begin opens the job of a work order, with its Spec as the fitter completed it.
func (s *Store) Begin(ctx context.Context, id string, actor Actor, spec Spec) (*Job, error) {
	return s.Apply(ctx, id, actor, &opening{Spec: spec})
}

// Apply saves changes to a job, all or none, and returns its new state. When it
// returns they are on disk. A work order that is not open yet is opened as it stands.
func (s *Store) Apply(ctx context.Context, id string, actor Actor, changes ...Change) (*Job, error) {
	return s.writeOne(ctx, func(b *Batch) (*Job, error) {
		w, err := b.writer(id, actor)
		if err != nil {
			return nil, err
		}
		if w.job.Station != b.tx.Station() || id != SubjectOf(id) {
			return nil, errs.Invalidf("job %s belongs to another station: change it there", w.job.Tag)
		}
		if err := w.job.notWithdrawn(); err != nil {
			return nil, err
		}
		return w.addAll(changes)
	})
}

// Batch is one transaction that opens many jobs.
type Batch struct {
	tx   *logbook.Tx
	site func() (*Site, error)
	// nutsAtOpening keeps an import of one machine's history from reading it all again for every row.
	nutsAtOpening map[machinePart]int
}

// Write runs do in one transaction: if it fails, nothing is saved.
func (s *Store) Write(ctx context.Context, do func(*Batch) error) error {
	return s.book.Write(ctx, func(tx *logbook.Tx) error {
		if err := do(&Batch{tx, sync.OnceValues(s.Site), map[machinePart]int{}}); err != nil {
			return err
		}
		// Indexing at once leaves lists nothing to write, so they work on a full disk.
		_, err := indexSome(tx)
		return err
	})
}

func (s *Store) writeOne(ctx context.Context, do func(*Batch) (*Job, error)) (j *Job, err error) {
	err = s.Write(ctx, func(b *Batch) (err error) {
		j, err = do(b)
		return err
	})
	return j, err
}

// Create opens a job and makes its first changes.
func (b *Batch) Create(actor Actor, spec Spec, changes ...Change) (*Job, error) {
	return b.newWriter(actor).addAll(append([]Change{&opening{Spec: spec}}, changes...))
}

// ByKey returns the job in which an [Actor.Key] was used, or nil.
func (s *Store) ByKey(ctx context.Context, key string) (*Job, error) {
	return logbook.Get(ctx, s.book, func(tx *logbook.Tx) (*Job, error) { return byKey(tx, key) })
}

// ByKey is [Store.ByKey] within the batch.
func (b *Batch) ByKey(key string) (*Job, error) { return byKey(b.tx, key) }

func byKey(tx *logbook.Tx, key string) (*Job, error) {
	if key == "" {
		return nil, nil
	}
	entry, used, err := tx.ByKey(key)
	if err != nil || !used {
		return nil, err
	}
	return load(tx, entry.Subject)
}

// Preview is the job that Create would make from a Spec, readings and notes. It saves nothing.
func (s *Site) Preview(by string, spec Spec, changes ...Change) (*Job, error) {
	return (&Batch{site: func() (*Site, error) { return s, nil }}).Create(Actor{By: by}, spec, changes...)
}

// writer adds changes to one job, and keeps its state up to date for the next.
type writer struct {
	*Batch
	history
	actor Actor
	job   *Job
}

func (b *Batch) newWriter(actor Actor) *writer {
	h := history{id: NewID()}
	return &writer{b, h, actor, h.fold()}
}

func (b *Batch) writer(id string, actor Actor) (*writer, error) {
	h, err := historyOf(b.tx, id)
	if err != nil {
		return nil, err
	}
	if len(h.log) > 0 {
		actor.By = cmp.Or(actor.By, h.log[len(h.log)-1].By)
	}
	return &writer{b, h, actor, h.fold()}, nil
}

// start returns the job as it is if the actor's key shows this to be a repeat.
func (w *writer) start() (repeat *Job, err error) {
	if err := cleanName(lang.T("name of the person"), &w.actor.By, true); err != nil {
		return nil, err
	}
	return byKey(w.tx, w.actor.Key)
}

func (w *writer) addAll(changes []Change) (*Job, error) {
	if repeat, err := w.start(); repeat != nil || err != nil {
		return repeat, err
	}
	opens := slices.ContainsFunc(changes, func(c Change) bool { _, is := c.(*opening); return is })
	switch {
	case opens && w.job.begun:
		return nil, errs.Invalidf("job %s is open already", w.job.Tag)
	case !opens && !w.job.begun:
		changes = append([]Change{&opening{Spec: w.job.Spec}}, changes...)
	}
	for _, change := range changes {
		if err := w.add(change); err != nil && !errors.Is(err, errNothingNew) {
			return nil, err
		}
	}
	return w.job, nil
}

func (w *writer) add(change Change) error { return w.save(change, "", &w.log) }

func (w *writer) addFromHub(station string, change Change) (*Job, error) {
	isHub, err := w.tx.IsHub()
	if err != nil {
		return nil, err
	}
	if !isHub {
		return nil, errs.Invalidf("this folder is a station's: decisions and work orders are made at the hub")
	}
	if repeat, err := w.start(); repeat != nil || err != nil {
		return repeat, err
	}
	if err := w.save(change, station, &w.fromHub); err != nil {
		return nil, err
	}
	return w.job, nil
}

func (w *writer) save(change Change, recipient string, to *[]Record) error {
	if err := change.prepare(w); err != nil {
		return err
	}
	body, err := json.Marshal(change)
	if err != nil {
		return err
	}
	draft := logbook.Draft{Author: w.actor.By, Subject: SubjectOf(w.id), Kind: change.kind(), Body: body, Key: w.actor.Key, Recipient: recipient}
	switch change := change.(type) {
	case *Note:
		draft.Files = change.files()
	case *NutsUsed, *Bolt, *Void:
		clear(w.nutsAtOpening)
	}
	entry := logbook.Entry{Author: draft.Author, Kind: draft.Kind, Body: body}
	if w.tx != nil {
		if entry, err = w.tx.Append(draft); err != nil {
			return err
		}
	}
	// The state comes from what was saved, as it will for every later reader.
	*to, w.actor.Key = append(*to, readRecord(entry)), ""
	w.job = w.fold()
	return nil
}
