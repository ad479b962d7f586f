package hub

import (
	"context"
	"crypto/subtle"
	"net"
	"net/http"
	"net/url"
	"strings"

	"aligntool/internal/account"
	"aligntool/internal/errs"
)

const sessionCookie = "aligntool_hub"

func (v *visit) session() string {
	if cookie, err := v.r.Cookie(sessionCookie); err == nil {
		return cookie.Value
	}
	return ""
}

// setSession signs the browser in or, with no session, out.
func (v *visit) setSession(session string) {
	cookie := &http.Cookie{Name: sessionCookie, Value: session, Path: "/", MaxAge: int(account.SessionLife.Seconds()),
		HttpOnly: true, Secure: v.r.TLS != nil, SameSite: http.SameSiteLaxMode}
	if session == "" {
		cookie.MaxAge = -1
	}
	http.SetCookie(v.w, cookie)
}

// enter signs the browser in, and sends it where it was going if that is one of these pages.
func (v *visit) enter(session string) error {
	v.setSession(session)
	next := v.Form.Get("next")
	if _, err := url.ParseRequestURI(next); err != nil || !strings.HasPrefix(next, "/") || strings.HasPrefix(next, "//") || strings.Contains(next, `\`) {
		next = "/"
	}
	return v.redirect(next)
}

func (v *visit) address() string {
	host, _, _ := net.SplitHostPort(v.r.RemoteAddr)
	return host
}

func (v *visit) newPassword() (string, error) {
	if v.Form.Get("password") != v.Form.Get("again") {
		return "", errs.Invalidf("the two passwords differ: type them again")
	}
	return v.Form.Get("password"), nil
}

// enterWithNew gives the form's new password to choose, and goes on with the session that it starts.
func (v *visit) enterWithNew(page handler, choose func(password string) (session string, err error)) error {
	password, err := v.newPassword()
	if err != nil {
		return v.refuse(err, page)
	}
	session, err := choose(password)
	if err != nil {
		return v.refuse(err, page)
	}
	return v.enter(session)
}

func (p *Pages) showSignIn(v *visit) error {
	ready, err := p.accounts.HasSupervisor(v.ctx)
	if err != nil {
		return err
	}
	return v.show("sign-in", struct{ Ready bool }{ready})
}

func (p *Pages) signIn(v *visit) error {
	session, err := p.accounts.SignIn(v.ctx, v.Form.Get("name"), v.Form.Get("password"), v.address())
	if err != nil {
		return v.refuse(err, p.showSignIn)
	}
	return v.enter(session)
}

func (p *Pages) signOut(v *visit) error {
	if _, guest := p.guests.Load(v.session()); !guest { // a guest's link must go on working
		if err := p.accounts.SignOut(v.ctx, v.session()); err != nil {
			return err
		}
	}
	v.setSession("")
	return v.redirect("/sign-in")
}

// SetUpPath is the link by which the first supervisor makes an account, or empty if there is one.
// It works while this process runs.
func (p *Pages) SetUpPath(ctx context.Context) (string, error) {
	if done, err := p.accounts.HasSupervisor(ctx); done || err != nil {
		return "", err
	}
	return "/set-up/" + p.setUpToken, nil
}

func (p *Pages) checkSetUpLink(v *visit) error {
	path, err := p.SetUpPath(v.ctx)
	if err == nil && subtle.ConstantTimeCompare([]byte(path), []byte(v.r.URL.Path)) != 1 {
		return account.ErrNoLink
	}
	return err
}

func (p *Pages) showSetUp(v *visit) error {
	if err := p.checkSetUpLink(v); err != nil {
		return err
	}
	return v.show("welcome", account.Account{})
}

func (p *Pages) setUp(v *visit) error {
	if err := p.checkSetUpLink(v); err != nil {
		return err
	}
	return v.enterWithNew(p.showSetUp, func(password string) (string, error) { return p.accounts.SetUp(v.ctx, v.Form.Get("name"), password) })
}

func (p *Pages) showInvitation(v *visit) error {
	invited, err := p.accounts.Invited(v.ctx, v.r.PathValue("token"))
	if err != nil {
		return err
	}
	return v.show("welcome", invited)
}

func (p *Pages) acceptInvitation(v *visit) error {
	link := v.r.PathValue("token")
	if _, err := p.accounts.Invited(v.ctx, link); err != nil { // before the cost of hashing
		return err
	}
	return v.enterWithNew(p.showInvitation, func(password string) (string, error) { return p.accounts.Accept(v.ctx, link, password) })
}

// GuestPath is for a demonstration: a link that signs a browser in as a supervisor
// who has no password. It works while this process runs, and takes ?next=PATH.
func (p *Pages) GuestPath(ctx context.Context, name string) (string, error) {
	session, err := p.accounts.Guest(ctx, name)
	if err != nil {
		return "", err
	}
	p.guests.Store(session, true)
	return "/enter/" + session, nil
}

func (p *Pages) enterAsGuest(v *visit) error {
	session := v.r.PathValue("token")
	if _, known := p.guests.Load(session); !known {
		return account.ErrNoLink
	}
	return v.enter(session)
}

func (p *Pages) showMe(v *visit) error { return v.show("me", nil) }

func (p *Pages) changePassword(v *visit) error {
	v.Form.Set("next", "/me?changed=1")
	return v.enterWithNew(p.showMe, func(password string) (string, error) {
		return p.accounts.ChangePassword(v.ctx, v.Me.Name, v.Form.Get("old"), password, v.address())
	})
}
