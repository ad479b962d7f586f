// Package hub is the supervisors' side of a hub: its pages.
package hub

import (
	"cmp"
	"context"
	"crypto/rand"
	"embed"
	"html/template"
	"log/slog"
	"net/http"
	"sync"
	"sync/atomic"
	"time"

	"aligntool/internal/account"
	"aligntool/internal/job"
	"aligntool/internal/lang"
	"aligntool/internal/logbook"
	"aligntool/internal/report"
	"aligntool/internal/store"
	"aligntool/internal/sync/hubserver"
	"aligntool/internal/tolerance"
	"aligntool/internal/units"
	"aligntool/internal/web"
)

//go:embed pages templates static
var files embed.FS

// Pages are one hub's pages.
type Pages struct {
	server   *hubserver.Server
	book     *logbook.Logbook
	jobs     *store.Store
	accounts *account.Store
	site     *web.Site

	networkURLs []string
	setUpToken  string
	guests      sync.Map // the sessions that a link may start
	received    sync.Map // each station's last file, by its name, for the receipt
	changed     atomic.Bool
	feed        web.Feed[struct{}]
}

// New prepares the pages of a running hub.
func New(server *hubserver.Server) (*Pages, error) {
	p := &Pages{server: server, book: server.Book, jobs: store.New(server.Book), accounts: account.NewStore(server.Book), setUpToken: rand.Text()}
	var err error
	if p.site, err = web.NewSite(web.Config{Files: files, Funcs: p.templateFuncs}); err != nil {
		return nil, err
	}
	for _, route := range p.routes() {
		p.site.HandleUpTo(route.pattern, cmp.Or(route.upload, web.MaxBody), p.admit(route))
	}
	return p, nil
}

func (p *Pages) templateFuncs(l web.Locale) template.FuncMap {
	return template.FuncMap{
		"label":   func(check tolerance.Check) lang.Text { return check.LabelIn(l.Unit) },
		"outcome": report.OutcomeOf, "verdictOf": report.Verdict, "bar": report.Bar, "sweep": report.Sweep, "ink": report.Signature,
		"measured": measuredOf, "describeSetup": job.DescribeSetup, "ordinal": func(index int) int { return index + 1 },
		"overdue":    func(s job.Summary) bool { return s.Recheck(p.book.Clock()) == job.RecheckOverdue },
		"short":      func(hash logbook.Hash) string { return hash.String()[:12] },
		"machineURL": machineURL, "displayUnit": func() units.Unit { return l.Unit }, "minPassword": func() int { return account.MinPassword },
	}
}

// Serve answers on listener until ctx ends. Meanwhile it keeps the index of jobs fresh,
// and from now on the hub publishes their results. Call it once.
func (p *Pages) Serve(ctx context.Context, listener *web.Server) error {
	p.networkURLs = listener.NetworkURLs()
	p.server.Publish(store.ResultsVersion(), p.jobs.Results)
	ctx, stop := context.WithCancel(ctx)
	var tasks sync.WaitGroup
	defer tasks.Wait()
	defer stop()
	tasks.Go(func() { p.keepIndex(ctx) })
	tasks.Go(func() { p.announceChanges(ctx) })
	return listener.Serve(ctx, p.site)
}

func (p *Pages) keepIndex(ctx context.Context) {
	for ctx.Err() == nil {
		if err := p.jobs.Follow(ctx, func() { p.changed.Store(true) }); ctx.Err() == nil {
			slog.Warn("new entries are not being indexed", "error", err)
		}
		select {
		case <-time.After(10 * time.Second):
		case <-ctx.Done():
		}
	}
}

// announceChanges has open pages look again soon after entries arrive, and now and then
// regardless: stations fall silent and re-checks fall due without any entry.
func (p *Pages) announceChanges(ctx context.Context) {
	const soon, regardless = 500 * time.Millisecond, 5 * time.Second
	ticker := time.NewTicker(soon)
	defer ticker.Stop()
	for last := time.Now(); ; {
		select {
		case now := <-ticker.C:
			if p.changed.Swap(false) || now.Sub(last) >= regardless {
				last = now
				p.feed.Publish(struct{}{})
			}
		case <-ctx.Done():
			return
		}
	}
}

// events carries no data, only the word that a page should fetch itself again.
func (p *Pages) events(v *visit) error {
	signedOut := web.Event{Name: "signed-out"}
	next := func(struct{}) (web.Event, error) {
		if _, err := p.accounts.Session(v.ctx, v.session()); err != nil {
			return signedOut, unlessSignedOut(err)
		}
		return web.Event{Name: "changed"}, nil
	}
	first, err := next(struct{}{})
	if err != nil {
		return err
	}
	if first == signedOut {
		nothing := make(chan struct{})
		close(nothing)
		return web.Stream(v.w, v.r, nothing, next, signedOut)
	}
	changes, cancel := p.feed.Subscribe()
	defer cancel()
	return web.Stream(v.w, v.r, changes, next)
}

// longTransfer lifts the server's time limits for a large upload or download.
func longTransfer(w http.ResponseWriter) {
	control, deadline := http.NewResponseController(w), time.Now().Add(time.Hour)
	_ = control.SetReadDeadline(deadline) // a writer with no deadlines needs none lifted
	_ = control.SetWriteDeadline(deadline)
}
