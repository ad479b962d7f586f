package station

import (
	"net/http"
	"net/netip"
	"strings"
	"time"

	"aligntool/internal/errs"
	"aligntool/internal/web"
	"aligntool/internal/web/station/pairing"
)

// cookieName differs from station to station, since browsers share cookies between a host's ports.
func (s *Station) cookieName() string { return "aligntool_tablet_" + s.config.Logbook.Station() }

func lastingCookie(r *http.Request, name, value string) *http.Cookie {
	return &http.Cookie{Name: name, Value: value, Path: "/", MaxAge: web.LongestCookie, HttpOnly: true, Secure: r.TLS != nil, SameSite: http.SameSiteLaxMode}
}

// admits makes no exception for this computer: a proxy on it would bring in the whole network.
func (s *Station) admits(r *http.Request) bool {
	if !s.config.Pairing {
		return true
	}
	if token, ok := strings.CutPrefix(r.Header.Get("Authorization"), "Bearer "); ok {
		return s.devices.Admits(token)
	}
	cookie, err := r.Cookie(s.cookieName())
	return err == nil && s.devices.Admits(cookie.Value)
}

func (s *Station) pairedOnly(handler web.Handler) web.Handler {
	return func(w http.ResponseWriter, r *http.Request) error {
		switch {
		case s.admits(r):
			return handler(w, r)
		case r.Method == http.MethodGet && !strings.HasPrefix(r.URL.Path, "/api/"):
			return s.site.RenderStatus(w, r, http.StatusUnauthorized, "pair", pairForm(newForm(r), new(""), new("")))
		}
		return errs.Errorf(errs.Unauthorized, "this tablet is not paired with the station: pair it again")
	}
}

func pairForm(f *form, code, name *string) *form {
	f.text("code", code)
	f.text("name", name)
	return f
}

func (s *Station) showPairing(w http.ResponseWriter, r *http.Request) error {
	if s.admits(r) {
		return web.Redirect(w, r, "/")
	}
	return s.site.Render(w, r, "pair", pairForm(newForm(r), new(r.FormValue("code")), new("")))
}

func (s *Station) pair(w http.ResponseWriter, r *http.Request) error {
	if !s.config.Pairing {
		return web.Redirect(w, r, "/")
	}
	var code, name string
	f := pairForm(newForm(r), &code, &name)
	if !s.attempts.Allow() {
		f.check(errs.Errorf(errs.TooMany, "too many attempts: wait a moment and try again"))
	} else if token, err := s.devices.Pair(code, name, time.Now()); f.check(err) {
		http.SetCookie(w, lastingCookie(r, s.cookieName(), token))
		s.Announce()
		return web.Redirect(w, r, "/")
	}
	return s.site.RenderStatus(w, r, f.status, "pair", f)
}

// atStation reports whether a request comes from the station's own browser. Only
// that one manages pairings, so that a lost tablet cannot let others in.
func atStation(r *http.Request) bool {
	from, err := netip.ParseAddrPort(r.RemoteAddr)
	return err == nil && from.Addr().IsLoopback() && r.Header.Get("X-Forwarded-For") == "" && r.Header.Get("Forwarded") == ""
}

func (s *Station) mayManage(r *http.Request) error {
	if s.config.Pairing && atStation(r) {
		return nil
	}
	return errs.Errorf(errs.Forbidden, "tablets are paired and revoked at the station's own computer, while it asks for pairing")
}

type tabletsPage struct {
	frame
	Pairing, Manages bool
	Devices          []pairing.Device
	Code             string
	Links            []string
}

func (s *Station) showTablets(w http.ResponseWriter, r *http.Request) error {
	return s.renderTablets(w, r, "")
}

func (s *Station) renderTablets(w http.ResponseWriter, r *http.Request, code string) (err error) {
	page := tabletsPage{frame: s.frame(r, nil), Pairing: s.config.Pairing, Manages: s.mayManage(r) == nil, Code: code}
	if page.Devices, err = s.devices.Devices(); err != nil {
		return err
	}
	for _, url := range s.config.URLs {
		page.Links = append(page.Links, pairing.Link(url, code))
	}
	return s.site.Render(w, r, "tablets", page)
}

func (s *Station) inviteTablet(w http.ResponseWriter, r *http.Request) error {
	if err := s.mayManage(r); err != nil {
		return err
	}
	code, err := s.devices.Invite(time.Now())
	if err != nil {
		return err
	}
	return s.renderTablets(w, r, code)
}

func (s *Station) revokeTablet(w http.ResponseWriter, r *http.Request) error {
	if err := s.mayManage(r); err != nil {
		return err
	}
	if _, err := s.devices.Revoke(r.PostFormValue("id")); err != nil {
		return err
	}
	s.Announce()
	return web.Redirect(w, r, "/tablets")
}
