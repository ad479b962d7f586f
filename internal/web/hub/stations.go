package hub

import (
	"context"
	"slices"

	"aligntool/internal/lang"
	"aligntool/internal/logbook"
	"aligntool/internal/sync"
	"aligntool/internal/web"
)

// fleet is all that the hub has enrolled.
type fleet struct {
	Stations, Readers []station
	Incidents         []sync.Incident
	hub               string
}

type station struct {
	sync.Enrolment
	Silent bool
	// Undelivered counts the decisions and work orders that it has yet to fetch.
	Undelivered int64
	IsHub       bool
	// HasReceipt says that a file of its has come since the hub started.
	HasReceipt bool
}

func (p *Pages) fleet(ctx context.Context) (fleet, error) {
	return logbook.Get(ctx, p.book, func(tx *logbook.Tx) (fleet, error) {
		f := fleet{hub: tx.Station()}
		enrolments, err := sync.Stations(tx)
		if err != nil {
			return f, err
		}
		counts, err := tx.Counts()
		if err != nil {
			return f, err
		}
		for _, e := range enrolments {
			s := station{Enrolment: e, Silent: e.Silent(tx.Now())}
			_, s.HasReceipt = p.received.Load(e.Name)
			if e.Station != "" {
				s.Undelivered = max(0, counts[logbook.Chain{Station: f.hub, Recipient: e.Station}]-e.Delivered)
			}
			if e.Reader {
				f.Readers = append(f.Readers, s)
			} else {
				f.Stations = append(f.Stations, s)
			}
		}
		f.Incidents, err = sync.Incidents(tx)
		return f, err
	})
}

// Of finds a station by its id. One that was enrolled again comes before its revoked self.
func (f fleet) Of(id string) station {
	if at := slices.IndexFunc(f.Stations, func(s station) bool { return s.Station == id }); at >= 0 {
		return f.Stations[at]
	}
	return station{Enrolment: sync.Enrolment{Name: id, Station: id}, IsHub: id == f.hub}
}

// Label is the station's name.
func (s station) Label() lang.Text {
	if s.IsHub {
		return lang.T("this hub")
	}
	return lang.Verbatim(s.Name)
}

// Working are the stations that can be sent work.
func (f fleet) Working() []station {
	return slices.DeleteFunc(slices.Clone(f.Stations), func(s station) bool { return s.Station == "" || !s.Revoked.IsZero() })
}

func (p *Pages) showStations(v *visit) error {
	all, err := p.fleet(v.ctx)
	if err != nil {
		return err
	}
	return v.show("stations", struct {
		Fleet  fleet
		Broker sync.HubStatus
	}{all, p.server.Status()})
}

func (p *Pages) changeStations(v *visit) (err error) {
	var invitation sync.Invitation
	switch name := v.Form.Get("name"); v.Form.Get("do") {
	case "enrol":
		invitation, err = sync.Enroll(v.ctx, p.book, name, sync.Broker{})
	case "reader":
		invitation, err = sync.EnrollReader(v.ctx, p.book, name)
	case "revoke":
		if !v.sure() {
			return v.ask(lang.F("Revoke %s? It can no longer connect, and this cannot be undone. Its records stay here.",
				name), lang.T("Revoke"), "/stations")
		}
		if _, err = sync.Revoke(v.ctx, p.book, v.Form.Get("login")); err == nil {
			return v.redirect("/stations")
		}
	default:
		return web.NotFound()
	}
	if err != nil {
		return v.refuse(err, p.showStations)
	}
	return v.show("invitation", invitationPage{invitation, len(invitation.Code) <= maxQRBytes})
}

// maxQRBytes keeps a QR code coarse enough for a tablet's camera. A code with an outside broker's certificate is longer.
const maxQRBytes = 1500

type invitationPage struct {
	sync.Invitation
	Scannable bool
}
