package station

import (
	"cmp"
	"context"
	"encoding/base64"
	"net/http"
	"strings"
	"time"

	"aligntool/internal/errs"
	"aligntool/internal/job"
	"aligntool/internal/logbook"
	"aligntool/internal/store"
	"aligntool/internal/tolerance"
	"aligntool/internal/units"
	"aligntool/internal/web"
)

const (
	maxKeyBytes       = 64
	maxSignatureBytes = 512 << 10
	maxNoteBytes      = 3 << 20 // the largest photo, as base64
)

// request is what every change to a job may carry.
type request struct {
	// Key makes a repeat harmless, so that a tablet can send again what was never answered.
	Key string `json:"key"`
	By  string `json:"by"`
	// Unit is that of bare numbers, if it is not the job's.
	Unit units.Unit `json:"unit"`
	// Head is set on a change that waited: it names the state of the job that the Device last saw.
	Head   logbook.Hash `json:"head"`
	Device string       `json:"device"`
	// KeepSignature refuses a change that would lift the job's signature. The pages always set it.
	KeepSignature bool `json:"keep_signature"`
}

func (r request) unitIn(j *job.Job) units.Unit { return cmp.Or(r.Unit, j.Unit) }

func (r request) common() request { return r }

func (r request) actor() store.Actor {
	if r.Key == "" {
		return store.Actor{By: r.By}
	}
	return store.Actor{By: r.By, Key: "tablet:" + r.Key} // apart from the keys of imported sheets
}

func (s *Station) routeAPI() {
	s.handle("GET /api/events", s.sendEvents)
	s.handle("GET /api/gauges", func(w http.ResponseWriter, r *http.Request) error {
		return web.WriteJSON(w, http.StatusOK, gaugesAt(s.gauges, web.LocaleOf(r)))
	})
	s.handle("POST /api/clicks/drop", s.dropClicks)
	s.handle("GET /api/parts", s.searchParts)
	s.handle("GET /api/machine", s.recallMachine)
	s.handle("GET /api/jobs", s.listJobs)
	s.handle("GET /api/jobs/{id}", func(w http.ResponseWriter, r *http.Request) error {
		j, err := s.jobs.Get(r.Context(), r.PathValue("id"))
		if err != nil {
			return err
		}
		return web.WriteJSON(w, http.StatusOK, j.Public())
	})
	s.handle("GET /api/sync", s.sendSyncStatus)
	s.handle("POST /api/sync", func(w http.ResponseWriter, r *http.Request) error {
		s.sync.SyncNow()
		return s.sendSyncStatus(w, r)
	})
	if s.config.Rig != nil {
		s.handle("POST /api/simulator", s.simulate)
	}

	routeChange(s, "step", web.MaxBody, tickSteps)
	routeChange(s, "point", web.MaxBody, s.takePoint)
	routeChange(s, "reading", web.MaxBody, s.takeReading)
	routeChange(s, "clock", web.MaxBody, typeClock)
	routeChange(s, "alignment", web.MaxBody, typeAlignment)
	routeChange(s, "soft-foot", web.MaxBody, typeSoftFoot)
	routeChange(s, "foot", web.MaxBody, s.readFoot)
	routeChange(s, "skip-soft-foot", web.MaxBody, skipSoftFoot)
	routeChange(s, "sweep", web.MaxBody, s.controlSweep)
	routeChange(s, "move", web.MaxBody, recordMove)
	routeChange(s, "live-move", web.MaxBody, s.startLiveMove)
	routeChange(s, "bolt", web.MaxBody, s.confirmBolt)
	routeChange(s, "stage", web.MaxBody, confirmStage)
	routeChange(s, "bolt-answer", web.MaxBody, answerBolts)
	routeChange(s, "nuts", web.MaxBody, countNuts)
	routeChange(s, "run", web.MaxBody, startRun)
	routeChange(s, "note", maxNoteBytes, addNote)
	routeChange(s, "confirm", web.MaxBody, confirmDoubt)
	routeChange(s, "fix", web.MaxBody, fixDoubt)
	routeChange(s, "void", web.MaxBody, voidEntries)
	routeChange(s, "cancel", web.MaxBody, cancelJob)
	routeChange(s, "reopen", web.MaxBody, reopenJob)
	routeChange(s, "sign", maxSignatureBytes, sign)
}

// routeChange adds the route for one kind of change, whose body changes turns into the job's own terms.
func routeChange[T interface{ common() request }](s *Station, name string, limit int64, changes func(context.Context, *job.Job, T) ([]job.Change, error)) {
	s.handleUpTo("POST /api/jobs/{id}/"+name, limit, func(w http.ResponseWriter, r *http.Request) error {
		body, err := web.ReadJSON[T](r)
		if err != nil {
			return err
		}
		j, err := s.change(r.Context(), r.PathValue("id"), body.common(), func(j *job.Job) ([]job.Change, error) { return changes(r.Context(), j, body) })
		if err != nil {
			return err
		}
		// As when tablets on two jobs hear one press: the second must not be told that it was saved.
		if job.SubjectOf(j.ID) != job.SubjectOf(r.PathValue("id")) {
			return errs.Invalidf("that was already saved in the job on %s, so not in this one: if it was meant for this one, void it there and take it again", j.Tag)
		}
		return web.WriteJSON(w, http.StatusOK, j.Summary())
	})
}

func (s *Station) change(ctx context.Context, id string, request request, changes func(*job.Job) ([]job.Change, error)) (*job.Job, error) {
	if len(request.Key) > maxKeyBytes || len(request.Device) > maxKeyBytes {
		return nil, errs.Invalidf("the key is too long: use at most %d bytes", maxKeyBytes)
	}
	// A repeat must not be refused for what its first arrival has changed.
	if repeat, err := s.jobs.ByKey(ctx, request.actor().Key); repeat != nil || err != nil {
		return repeat, err
	}
	j, err := s.jobs.Get(ctx, id)
	if err != nil {
		return nil, err
	}
	list, err := changes(j)
	if err != nil || len(list) == 0 {
		return j, err
	}
	var guards []job.Change
	if !request.Head.IsZero() {
		guards = append(guards, job.Waited(request.Head, request.Device, list))
	}
	if request.KeepSignature {
		guards = append(guards, job.KeepSignature())
	}
	changed, err := s.jobs.Apply(ctx, id, request.actor(), append(guards, list...)...)
	// A page that claims a press names it in its key.
	if press, ok := strings.CutPrefix(request.Key, "press-"); ok && err == nil {
		s.gauges.DropClicks(press)
	}
	return changed, err
}

func one(change job.Change, err error) ([]job.Change, error) { return []job.Change{change}, err }

func (s *Station) listJobs(w http.ResponseWriter, r *http.Request) error {
	jobs, err := s.jobs.List(r.Context(), store.Filter{Text: r.FormValue("q"), After: r.FormValue("after"), Limit: jobsPerPage})
	if err != nil {
		return err
	}
	return web.WriteJSON(w, http.StatusOK, append([]job.Summary{}, jobs...))
}

type nutsRequest struct {
	request
	Before string `json:"before"`
}

func countNuts(_ context.Context, _ *job.Job, r nutsRequest) ([]job.Change, error) {
	before, err := parseWhole(r.Before)
	return one(&job.NutsUsed{Before: before}, err)
}

type runRequest struct {
	request
	// MinutesAgo needs no agreement between the tablet's clock and the station's.
	MinutesAgo string `json:"minutes_ago"`
}

func startRun(_ context.Context, _ *job.Job, r runRequest) ([]job.Change, error) {
	minutes, err := parseWhole(cmp.Or(r.MinutesAgo, "0"))
	if minutes == 0 {
		return one(&job.RunStarted{}, err)
	}
	return one(&job.RunStarted{At: time.Now().Add(-time.Duration(minutes) * time.Minute)}, err)
}

type noteRequest struct {
	request
	Text  string `json:"text"`
	Photo string `json:"photo"` // base64
}

func addNote(_ context.Context, _ *job.Job, r noteRequest) ([]job.Change, error) {
	note := &job.Note{Text: r.Text}
	if r.Photo != "" {
		var err error
		if note.Photo, err = base64.StdEncoding.DecodeString(r.Photo); err != nil {
			return nil, errs.Invalidf("the photo is not base64: send it again")
		}
	}
	return one(note, nil)
}

type voidRequest struct {
	request
	Entries []int64 `json:"entries"`
	Reason  string  `json:"reason"`
	// Undo says that the reason is a button's own wording.
	Undo bool `json:"undo"`
}

func voidEntries(_ context.Context, _ *job.Job, r voidRequest) ([]job.Change, error) {
	return one(&job.Void{Entries: r.Entries, Reason: r.Reason, Undo: r.Undo}, nil)
}

type doubtRequest struct {
	request
	Doubt  tolerance.DoubtID `json:"doubt"`
	Reason string            `json:"reason"`
}

func confirmDoubt(_ context.Context, _ *job.Job, r doubtRequest) ([]job.Change, error) {
	return one(&job.Confirm{Doubt: r.Doubt, Reason: r.Reason}, nil)
}

func fixDoubt(_ context.Context, _ *job.Job, r doubtRequest) ([]job.Change, error) {
	return one(job.Fix(r.Doubt), nil)
}

type signRequest struct {
	request
	Name      string       `json:"name"`
	Seen      logbook.Hash `json:"seen"`
	Deviation string       `json:"deviation"`
	Ink       []job.Stroke `json:"ink"`
}

// common makes the signer the entry's author, whoever else has been using the tablet.
func (r signRequest) common() request {
	r.By = r.Name
	return r.request
}

func sign(_ context.Context, _ *job.Job, r signRequest) ([]job.Change, error) {
	if strings.TrimSpace(r.Name) == "" {
		return nil, errs.Invalidf("the signer's name is missing: give it")
	}
	return one(&job.Sign{Seen: r.Seen, Deviation: r.Deviation, Ink: r.Ink}, nil)
}
