package station

import (
	"context"
	"encoding/json"
	"net/http"
	"time"

	"golang.org/x/time/rate"

	"aligntool/internal/capture"
	"aligntool/internal/errs"
	"aligntool/internal/gauge"
	"aligntool/internal/lang"
	"aligntool/internal/web"
)

const (
	// A value goes out at once, unless a laser sends more than a screen can show.
	mostValuesPerSecond = 60
	valueBurst          = 10
	// repeatValues lets a page tell gauges that stand still from a link that has gone quiet.
	repeatValues = 500 * time.Millisecond
	// lookAgain keeps what depends on the time up to date, such as a re-check falling due.
	lookAgain = 30 * time.Second
)

// gaugesNow is every instrument at one moment.
type gaugesNow struct {
	At     int64      `json:"at"` // the station's clock, in milliseconds
	Gauges []gaugeNow `json:"gauges"`
}

type gaugeNow struct {
	Source  string      `json:"source"`
	State   gauge.State `json:"state"`
	Label   string      `json:"label"`
	Problem string      `json:"problem,omitempty"`
	Text    string      `json:"text,omitempty"` // the value in Unit
	Unit    string      `json:"unit,omitempty"`
	MM      *float64    `json:"mm,omitempty"`
	Roll    *float64    `json:"roll_deg,omitempty"`
}

func gaugesAt(g *capture.Gauges, locale web.Locale) gaugesNow {
	now := gaugesNow{At: time.Now().UnixMilli(), Gauges: []gaugeNow{}}
	for _, source := range g.Sources() {
		one := gaugeNow{Source: source.ID, State: source.State, Problem: web.WithoutFlags(source.Problem.In(locale.Lang))}
		switch reading := source.Live(); {
		case reading == nil && source.State == gauge.Live:
			one.State = gauge.Silent // the newest frame is another channel's
		case reading == nil:
		case reading.IsTorque:
			one.Text = reading.Torque.String()
		default:
			one.Text, one.Unit, one.MM, one.Roll = reading.Length.Number(locale.Unit), locale.Unit.String(), new(reading.Length.MM()), reading.Roll
		}
		one.Label = stateLabel(one.State).In(locale.Lang)
		now.Gauges = append(now.Gauges, one)
	}
	return now
}

func stateLabel(state gauge.State) lang.Text {
	return map[gauge.State]lang.Text{
		gauge.Connecting: lang.T("Connecting"), gauge.Live: lang.T("Live"), gauge.Ready: lang.T("Ready"),
		gauge.Faulted: lang.T("Error"), gauge.Silent: lang.T("Silent"), gauge.Disconnected: lang.T("Unplugged"),
	}[state]
}

func pressEvent(p capture.Press, locale web.Locale) web.Event {
	if !p.Notice.IsZero() {
		return jsonEvent("notice", struct {
			capture.Press
			Text string `json:"text"`
		}{p, web.WithoutFlags(lang.Sentence(errs.New(errs.Invalid, p.Notice)).In(locale.Lang))})
	}
	if p.Fault == nil {
		return jsonEvent("press", p)
	}
	return jsonEvent("fault", struct {
		capture.Press
		Problem string `json:"problem"`
		Cancel  bool   `json:"cancel"` // the operator withdrew the last value
	}{p, web.WithoutFlags(lang.Sentence(p.Fault).In(locale.Lang)), p.Fault.Cancel})
}

func jsonEvent[T any](name string, value T) web.Event {
	data, _ := json.Marshal(value) // strings and finite numbers always encode
	return web.Event{Name: name, Data: string(data)}
}

// sendEvents is a page's one stream. With ?gauges it carries live values and presses too.
func (s *Station) sendEvents(w http.ResponseWriter, r *http.Request) error {
	ctx, cancel := context.WithCancel(r.Context())
	defer cancel()
	events := make(chan web.Event)
	send := func(event web.Event) {
		select {
		case events <- event:
		case <-ctx.Done():
		}
	}
	changes, unsubscribe := s.changed.Subscribe()
	defer unsubscribe()
	var presses <-chan capture.Press
	if r.Form.Has("gauges") {
		presses, unsubscribe = s.pressed.Subscribe()
		defer unsubscribe()
		go s.relayValues(ctx, web.LocaleOf(r), send)
	}
	go func() {
		defer cancel()
		s.relayNews(ctx, r, changes, presses, send)
	}()
	return web.Stream(w, r.WithContext(ctx), events, func(event web.Event) (web.Event, error) { return event, nil })
}

func (s *Station) relayValues(ctx context.Context, locale web.Locale, send func(web.Event)) {
	pace := rate.NewLimiter(mostValuesPerSecond, valueBurst)
	due := make(chan struct{}, 1)
	go func() {
		for range s.gauges.Changes(ctx) {
			select {
			case due <- struct{}{}:
			default:
			}
		}
	}()
	for pace.Wait(ctx) == nil {
		select {
		case <-due:
		case <-time.After(repeatValues):
		case <-ctx.Done():
			return
		}
		send(jsonEvent("gauges", gaugesAt(s.gauges, locale)))
	}
}

// relayNews returns when the browser has fallen behind, or its pairing is revoked.
func (s *Station) relayNews(ctx context.Context, r *http.Request, changes <-chan struct{}, presses <-chan capture.Press, send func(web.Event)) {
	recheck, later := time.NewTicker(time.Second), time.NewTicker(lookAgain)
	defer recheck.Stop()
	defer later.Stop()
	for open := true; open; {
		event := web.Event{Name: "changed"}
		select {
		case _, open = <-changes:
		case p, more := <-presses:
			event, open = pressEvent(p, web.LocaleOf(r)), more
		case <-later.C:
		case <-recheck.C:
			event = web.Event{}
		case <-ctx.Done():
			return
		}
		if !s.admits(r) {
			send(web.Event{Name: "revoked"})
			return
		}
		if open && event.Name != "" {
			send(event)
		}
	}
}
