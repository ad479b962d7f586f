package hub

import (
	"errors"
	"net/http"
	"net/url"

	"aligntool/internal/account"
	"aligntool/internal/errs"
	"aligntool/internal/web"
)

// audience is who may use a route.
type audience int

const (
	supervisors audience = iota
	signedIn
	anyone
)

type route struct {
	pattern string
	open    audience
	handle  handler
	upload  int64 // the size limit of a route that takes a file
}

func (p *Pages) routes() []route {
	return []route{
		{"GET /sign-in", anyone, p.showSignIn, 0},
		{"POST /sign-in", anyone, p.signIn, 0},
		{"POST /sign-out", anyone, p.signOut, 0},
		{"GET /set-up/{token}", anyone, p.showSetUp, 0},
		{"POST /set-up/{token}", anyone, p.setUp, 0},
		{"GET /password/{token}", anyone, p.showInvitation, 0},
		{"POST /password/{token}", anyone, p.acceptInvitation, 0},
		{"GET /enter/{token}", anyone, p.enterAsGuest, 0},
		{"GET /events", anyone, p.events, 0},

		{"GET /{$}", signedIn, p.showHome, 0},
		{"GET /jobs", signedIn, p.showJobs, 0},
		{"GET /jobs/{id}", signedIn, p.showJob, 0},
		{"GET /jobs/{id}/photos/{hash}", signedIn, p.sendPhoto, 0},
		{"GET /jobs/{id}/certificate", signedIn, p.sendCertificate, 0},
		{"GET /export", signedIn, p.export, 0},
		{"GET /machine", signedIn, p.showMachine, 0},
		{"GET /stations", signedIn, p.showStations, 0},
		{"GET /me", signedIn, p.showMe, 0},
		{"POST /me", signedIn, p.changePassword, 0},

		{"POST /jobs/{id}", supervisors, p.decide, 0},
		{"GET /order", supervisors, p.showOrder, 0},
		{"POST /order", supervisors, p.sendOrder, 0},
		{"GET /import", supervisors, p.showImport, 0},
		{"POST /import", supervisors, p.importSheet, maxSheet},
		{"GET /import/blank", supervisors, sendBlankSheet, 0},
		{"POST /stations", supervisors, p.changeStations, 0},
		{"GET /receive", supervisors, p.showReceive, 0},
		{"POST /receive", supervisors, p.receiveFile, maxStationFile},
		{"GET /receipt", supervisors, p.sendReceipt, 0},
		{"GET /accounts", supervisors, p.showAccounts, 0},
		{"POST /accounts", supervisors, p.changeAccounts, 0},
	}
}

func (p *Pages) admit(route route) web.Handler {
	return func(w http.ResponseWriter, r *http.Request) error {
		v := &visit{Form: r.Form, ctx: r.Context(), w: w, r: r, site: p.site}
		if route.open == anyone {
			return route.handle(v)
		}
		var err error
		v.Me, err = p.accounts.Session(v.ctx, v.session())
		back := url.Values{"next": {r.URL.RequestURI()}}
		switch {
		case errors.Is(err, account.ErrSignedOut) && r.Method != http.MethodPost:
			return v.redirect("/sign-in?" + back.Encode())
		case errors.Is(err, account.ErrSignedOut):
			v.Form = back
			return v.refuse(errs.Invalidf("nothing was saved, because %w", err), p.showSignIn)
		case err != nil:
			return err
		case route.open == supervisors && !v.Me.IsSupervisor():
			return errs.Errorf(errs.Forbidden, "your account is read-only: ask a supervisor to do this")
		}
		return route.handle(v)
	}
}
