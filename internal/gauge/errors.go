package gauge

import (
	"errors"

	"aligntool/internal/errs"
	"aligntool/internal/lang"
)

// These kinds of error are for [errors.Is]. The errors themselves name
// cause and remedy, and have the code [errs.Unavailable] because they may pass.
var (
	ErrSilent    = errors.New("the instrument is silent")
	ErrUnplugged = errors.New("the instrument is not connected")
	ErrLost      = errors.New("values were lost")
)

type kindError struct{ kind, cause error }

func (e kindError) Error() string   { return e.cause.Error() }
func (e kindError) Unwrap() []error { return []error{e.cause, e.kind} }

func (i *Instrument) unplugged() error {
	return kindError{ErrUnplugged, errs.Unavailablef(
		"%s was unplugged or disconnected: check its cable and plug it in again", i.label())}
}

func (i *Instrument) silent(p *Protocol) error {
	remedy := lang.T("switch it on")
	if p.Button {
		remedy = lang.T("switch it on, press its data button")
	}
	if i.Channel != nil && p.Channels {
		remedy = lang.F("%s, see that it is on channel %d", remedy, *i.Channel)
	}
	return kindError{ErrSilent, errs.Unavailablef(
		"no reading from %s before the timeout: %s, and check the cable and that it speaks %s at %d baud %s",
		i.label(), remedy, p.Name, p.Baud, p.Framing)}
}

func lostValues(count int64) error {
	return kindError{ErrLost, errs.Unavailablef(
		"%d values were lost because the computer fell behind: measure again", count)}
}
