package web

import (
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"slices"
	"strings"

	"aligntool/internal/lang"
)

const contentPolicy = "default-src 'self'; img-src 'self' blob: data:; object-src 'none'; " +
	"base-uri 'none'; form-action 'self'; frame-ancestors 'none'"

// guard keeps other web sites from using a browser to reach these pages.
func guard(hosts []string, next http.Handler) http.Handler {
	writes := http.NewCrossOriginProtection()
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		header := w.Header()
		header.Set("Content-Security-Policy", contentPolicy)
		header.Set("X-Content-Type-Options", "nosniff")
		header.Set("X-Frame-Options", "DENY")
		header.Set("Referrer-Policy", "same-origin")
		header.Set("Cross-Origin-Resource-Policy", "same-origin")
		header.Set("Cache-Control", "no-store")
		switch {
		case !knownHost(r, hosts):
			refuse(w, r, http.StatusMisdirectedRequest, lang.T(
				"This server does not answer to that host name. Open it by its IP address, or add the name to its settings."))
		case writes.Check(r) != nil || foreignRead(r):
			refuse(w, r, http.StatusForbidden, lang.T(
				"The request came from another web site and was refused. Open this page directly."))
		default:
			next.ServeHTTP(w, r)
		}
	})
}

// knownHost defeats DNS rebinding, in which a stranger's name is pointed at this server.
func knownHost(r *http.Request, hosts []string) bool {
	name := strings.TrimSuffix((&url.URL{Host: r.Host}).Hostname(), ".")
	named := func(host string) bool { return strings.EqualFold(host, name) }
	if named("localhost") || slices.ContainsFunc(hosts, named) {
		return true
	}
	ip, err := netip.ParseAddr(name)
	local, connected := r.Context().Value(http.LocalAddrContextKey).(net.Addr)
	return err == nil && connected && plainIP(ip) == addressOf(local).Addr()
}

// foreignRead reports a request by another site's script or markup. A link from elsewhere may be followed.
func foreignRead(r *http.Request) bool {
	switch r.Header.Get("Sec-Fetch-Site") {
	case "same-origin", "none":
		return false
	case "": // Browsers do not send the header over plain HTTP on a network.
		origin, err := url.Parse(r.Header.Get("Origin"))
		return err != nil || origin.String() != "" && origin.Host != r.Host
	default:
		return r.Header.Get("Sec-Fetch-Mode") != "navigate"
	}
}
