// Package station serves the tablet: the pages that lead a millwright through a
// job, and the JSON API behind them. The rules are package job's, not its own.
package station

import (
	"context"
	"embed"
	"log/slog"
	"net/http"
	gosync "sync"
	"time"

	"golang.org/x/time/rate"

	"aligntool/internal/capture"
	"aligntool/internal/job"
	"aligntool/internal/logbook"
	"aligntool/internal/sim"
	"aligntool/internal/store"
	"aligntool/internal/sync"
	"aligntool/internal/web"
	"aligntool/internal/web/station/pairing"
)

//go:embed pages templates static
var files embed.FS

// Config says what a station serves, and to whom.
type Config struct {
	Logbook *logbook.Logbook
	// Gauges and Sync belong to the caller, who runs them and closes them after the station.
	Gauges *capture.Gauges
	Sync   Sync
	// Pairing shuts out every browser that has not been paired, on this computer too.
	Pairing bool
	// URLs are the addresses at which a tablet can reach the station, for its QR code.
	URLs []string
	// Locale is for browsers that have chosen none.
	Locale web.Locale
	// Rig, if set, lets the pages work its machine.
	Rig *sim.Rig
	// HubURL, if set, is a link to the supervisor's pages.
	HubURL string
}

// Sync is the station's link to its hub.
type Sync interface {
	Status(context.Context) (sync.Status, error)
	// SyncNow asks for a sync soon, and does not wait for it.
	SyncNow()
}

// Station is the tablet's pages.
type Station struct {
	config Config
	site   *web.Site
	jobs   *store.Store
	gauges *capture.Gauges
	sync   Sync

	devices  pairing.Folder
	attempts *rate.Limiter // to pair

	pressed    web.Feed[capture.Press]
	changed    web.Feed[struct{}]
	sweeps     sessions[sweep]
	liveMoves  sessions[liveMove]
	footChecks sessions[footCheck]

	ctx     context.Context
	stop    context.CancelFunc
	running gosync.WaitGroup
}

// New starts a station. The caller closes it before the logbook.
func New(config Config) (*Station, error) {
	site, err := web.NewSite(web.Config{Files: files, Funcs: templateFuncs, Default: config.Locale})
	if err != nil {
		return nil, err
	}
	book := config.Logbook
	s := &Station{
		config: config, site: site, jobs: store.New(book), sync: config.Sync, gauges: config.Gauges,
		devices: pairing.In(book.Dir()), attempts: rate.NewLimiter(1, 10),
	}
	s.ctx, s.stop = context.WithCancel(context.Background())
	s.gauges.OnPress(s.pressed.Publish)
	s.routePages()
	s.routeAPI()
	s.running.Go(s.watchLogbook)
	return s, nil
}

// Close stops watching the logbook.
func (s *Station) Close() {
	s.stop()
	s.running.Wait()
}

func (s *Station) ServeHTTP(w http.ResponseWriter, r *http.Request) { s.site.ServeHTTP(w, r) }

func (s *Station) routePages() {
	s.site.Handle("GET /pair", s.showPairing)
	s.site.Handle("POST /pair", s.pair)
	s.handle("GET /tablets", s.showTablets)
	s.handle("POST /tablets", s.inviteTablet)
	s.handle("POST /tablets/revoke", s.revokeTablet)

	s.handle("GET /{$}", s.showHome)
	s.handle("GET /new", s.startJob)
	s.handle("POST /new", s.startJob)
	s.handle("GET /instruments", s.showInstruments)
	s.handle("GET /instrument", s.editInstrument)
	s.handle("POST /instrument", s.editInstrument)
	s.handle("GET /sync", s.showSync)
	s.handle("POST /sync", s.joinHub)
	s.handle("POST /torque-unit", setTorqueUnit)
	s.routeFiles()
	s.routeChoosing()

	for pattern, page := range map[string]jobHandler{
		"GET /jobs/{id}":               s.plainPage("job"),
		"GET /jobs/{id}/next":          s.goOn,
		"GET /jobs/{id}/steps/{step}":  s.showStep,
		"GET /jobs/{id}/setup":         s.setUp,
		"POST /jobs/{id}/setup":        s.setUp,
		"GET /jobs/{id}/amend":         s.amendJob,
		"POST /jobs/{id}/amend":        s.amendJob,
		"GET /jobs/{id}/needs":         s.giveNeeds,
		"POST /jobs/{id}/needs":        s.giveNeeds,
		"GET /jobs/{id}/needles":       s.showNeedles,
		"GET /jobs/{id}/soft-foot":     s.showSoftFoot,
		"GET /jobs/{id}/measure":       s.showMeasure,
		"GET /jobs/{id}/result":        s.showResult,
		"GET /jobs/{id}/move":          s.showLiveMove,
		"GET /jobs/{id}/bolts/{group}": s.showBolts,
		"GET /jobs/{id}/notes":         s.plainPage("notes"),
		"GET /jobs/{id}/log":           s.plainPage("log"),
		"GET /jobs/{id}/sign":          s.showSign,
		"GET /jobs/{id}/photos/{hash}": s.sendPhoto,
	} {
		s.handle(pattern, s.withJob(page))
	}
}

func (s *Station) handle(pattern string, handler web.Handler) {
	s.handleUpTo(pattern, web.MaxBody, handler)
}

// handleUpTo adds a route that only a paired browser can use.
func (s *Station) handleUpTo(pattern string, limit int64, handler web.Handler) {
	s.site.HandleUpTo(pattern, limit, s.pairedOnly(handler))
}

type jobHandler func(w http.ResponseWriter, r *http.Request, j *job.Job) error

// withJob reads the job that the path names. A work order has one page until it is begun.
func (s *Station) withJob(handler jobHandler) web.Handler {
	return func(w http.ResponseWriter, r *http.Request) error {
		j, err := s.jobs.Get(r.Context(), r.PathValue("id"))
		switch {
		case err != nil:
			return err
		case !j.Begun():
			return web.Redirect(w, r, withQuery("/new", "order", j.ID))
		}
		return handler(w, r, j)
	}
}

// Announce tells every open page to look again.
func (s *Station) Announce() { s.changed.Publish(struct{}{}) }

// watchLogbook also notices what the command line and the hub write.
func (s *Station) watchLogbook() {
	for position := logbook.Position(0); s.ctx.Err() == nil; {
		next, err := s.config.Logbook.Wait(s.ctx, position)
		if err == nil {
			position = next
			s.Announce()
		} else if s.ctx.Err() == nil {
			slog.Error("watch the logbook", "error", err)
			pause(s.ctx, retryAfter)
		}
	}
}

// sessions holds what is under way for each job and is no part of its record.
type sessions[T any] struct {
	mu    gosync.Mutex
	byJob map[string]*T
}

func (s *sessions[T]) get(id string) *T {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.byJob[id]
}

// swap replaces a job's session, or with nil ends it, and returns the one before.
func (s *sessions[T]) swap(id string, session *T) (before *T) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.byJob == nil {
		s.byJob = map[string]*T{}
	}
	before = s.byJob[id]
	s.byJob[id] = session
	if session == nil {
		delete(s.byJob, id)
	}
	return before
}

const retryAfter = 500 * time.Millisecond

func pause(ctx context.Context, d time.Duration) {
	select {
	case <-ctx.Done():
	case <-time.After(d):
	}
}
