package hub

import (
	"net"
	"net/http"
	"net/url"
	"strconv"

	"aligntool/internal/account"
	"aligntool/internal/lang"
	"aligntool/internal/web"
)

func (p *Pages) showAccounts(v *visit) error {
	all, err := p.accounts.All(v.ctx)
	if err != nil {
		return err
	}
	return v.show("accounts", all)
}

func (p *Pages) changeAccounts(v *visit) error {
	name := v.Form.Get("name")
	if v.Form.Get("do") == "remove" && !v.sure() {
		return v.ask(lang.F("Remove the account of %s? Their decisions keep their name.", name),
			lang.T("Remove the account"), "/accounts")
	}
	link, err := p.changeAccount(v)
	if err != nil {
		return v.refuse(err, p.showAccounts)
	}
	if link == "" {
		return v.redirect("/accounts")
	}
	return v.show("link", struct{ Name, URL string }{name, p.addressForOthers(v.r) + "/password/" + link})
}

// addressForOthers is the address that the request used, unless that works only on the hub's own computer.
func (p *Pages) addressForOthers(r *http.Request) string {
	used := url.URL{Scheme: "http", Host: r.Host}
	if r.TLS != nil {
		used.Scheme = "https"
	}
	if host := used.Hostname(); len(p.networkURLs) > 0 && (host == "localhost" || net.ParseIP(host).IsLoopback()) {
		return p.networkURLs[0]
	}
	return used.String()
}

// changeAccount returns the token of a link, if the change makes one.
func (p *Pages) changeAccount(v *visit) (link string, err error) {
	id, _ := strconv.ParseInt(v.Form.Get("id"), 10, 64) // no account is number 0
	action := v.Form.Get("do")
	switch action {
	case "reset":
		return p.accounts.Reset(v.ctx, id)
	case "remove":
		return "", p.accounts.Remove(v.ctx, id)
	}
	role, err := account.ParseRole(v.Form.Get("role"))
	switch {
	case err != nil:
		return "", err
	case action == "add":
		return p.accounts.Invite(v.ctx, v.Form.Get("name"), role)
	case action == "role":
		return "", p.accounts.SetRole(v.ctx, id, role)
	}
	return "", web.NotFound()
}
