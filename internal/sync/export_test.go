package sync

import (
	"context"
	"time"

	"aligntool/internal/logbook"
)

// Hurry makes a station notice silence and try again sooner, as a test wants.
func (s *Station) Hurry() *Station {
	s.minTimeout, s.timeout, s.maxPause = 400*time.Millisecond, 0, 200*time.Millisecond
	return s
}

// NeverRepeat makes a station wait out a slow hub, for a test that counts its messages or depends on their size.
func (s *Station) NeverRepeat() { s.minTimeout = time.Hour }

// Resign signs a packet anew as the station of book, with a record of its choosing as the payload if it gives one.
func Resign(ctx context.Context, book *logbook.Logbook, packet []byte, edit func(*Header), record *logbook.Entry) ([]byte, error) {
	h, size, err := parseHeader(packet)
	if err != nil {
		return nil, err
	}
	data := packet[size : len(packet)-64]
	if record != nil {
		if data, err = logbook.Get(ctx, book, func(tx *logbook.Tx) ([]byte, error) { return appendFramed(nil, tx, book.Key(), *record) }); err != nil {
			return nil, err
		}
	}
	edit(&h)
	return signed(book.Key(), h, data)
}

type Header = header

// HubLogin is the hub's own login to its embedded broker.
func HubLogin(book *logbook.Logbook) (user, password string) {
	return hubLogin, passwordFor(book.Key(), hubLogin)
}
