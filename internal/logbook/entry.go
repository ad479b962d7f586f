package logbook

import (
	"bytes"
	"encoding/json"
	"time"
	"unicode/utf8"

	"aligntool/internal/errs"
	"aligntool/internal/logbook/digest"
)

// A station and its hub must agree on these limits on one entry.
const (
	MaxBodyBytes       = 1 << 20
	MaxAttachmentBytes = 16 << 20 // It covers all of an entry's attachments together.
	maxAttachments     = 64
	maxLabelBytes      = 1024
)

// Hash is the SHA-256 sum of an entry or an attachment.
type Hash = digest.Hash

// Position counts entries in the order in which they reached one logbook. It means nothing in another.
type Position int64

// Chain names a sequence of entries, each holding the hash of the one before.
// A station has one. A hub also has one for each recipient, so that a station can verify all that it is sent.
type Chain struct {
	// Station is the id of the writer.
	Station string `json:"station"`
	// Recipient is the station to which a hub addressed the entries. It is empty in a station's chain.
	Recipient string `json:"recipient,omitempty"`
}

// Entry is one fact in the log.
type Entry struct {
	Chain
	Seq         int64           `json:"seq"`  // It counts from 1 within the chain.
	Time        time.Time       `json:"time"` // It is by the writer's clock and zone, to the millisecond.
	Author      string          `json:"author"`
	Subject     string          `json:"subject"`
	Kind        string          `json:"kind"`
	Body        json.RawMessage `json:"body"`
	Attachments []Attachment    `json:"attachments,omitempty"`
	Previous    Hash            `json:"previous"`
	Hash        Hash            `json:"hash"` // It covers all the fields above.

	Position Position  `json:"-"`
	Stored   time.Time `json:"-"` // It is when the entry reached this logbook, by this logbook's clock.
	Seal     []byte    `json:"-"` // The hub's signature lets a station give the entry back to a restored hub.

	branch int64
}

// FromHub reports whether the hub addressed the entry to a station, as it does a decision or a work order.
func (e Entry) FromHub() bool { return e.Recipient != "" }

// Attachment describes a file that belongs to an entry. [Tx.Attachment] fetches its content.
type Attachment struct {
	Hash      Hash   `json:"hash"`
	Size      int64  `json:"size"`
	MediaType string `json:"media_type"`
	Name      string `json:"name,omitempty"`
}

// Draft is an entry yet to be appended.
type Draft struct {
	Author  string
	Subject string
	Kind    string
	Body    json.RawMessage // An empty body is stored as {}.
	Files   []File
	// Key, if set, can be used once in this logbook. It is neither hashed nor synced.
	Key string
	// Recipient is the one station to which a hub's entry travels. It may be the hub's own id.
	Recipient string

	knownJSON json.RawMessage // It is the body that Prechecked found to be JSON.
}

// Prechecked returns the draft with the slowest of the checks of [Tx.Append] made, which needs no write lock.
// The bytes of its Body must not be changed afterwards.
func (d Draft) Prechecked() Draft {
	if json.Valid(d.Body) {
		d.knownJSON = d.Body
	}
	return d
}

// File is an attachment with its content.
type File struct {
	Name      string
	MediaType string
	Data      []byte
}

// check holds for every entry, written here or received, so that whatever is saved can also be synced.
// knownJSON is a body that need not be parsed again, or nil.
func (e *Entry) check(knownJSON json.RawMessage) error {
	isJSON := knownJSON != nil && bytes.Equal(e.Body, knownJSON) || json.Valid(e.Body)
	labels := []string{e.Station, e.Recipient, e.Author, e.Subject, e.Kind}
	var attached int64
	for _, a := range e.Attachments {
		labels = append(labels, a.Name, a.MediaType)
		attached += a.Size
		if !utf8.ValidString(a.Name) || !utf8.ValidString(a.MediaType) {
			return errs.Invalidf("an attachment's name is not UTF-8")
		}
	}
	for _, label := range labels {
		if len(label) > maxLabelBytes {
			return errs.Invalidf("the name %.20q… is longer than %d bytes: shorten it", label, maxLabelBytes)
		}
	}
	_, zone := e.Time.Zone()
	switch {
	case e.Time.Year() < 1 || e.Time.Year() > 9999 || max(zone, -zone) >= 24*3600:
		return errs.Unavailablef("the clock shows an impossible time: set it")
	case len(e.Body) > MaxBodyBytes:
		return errs.Invalidf("an entry holds at most %d MB of text: shorten it", MaxBodyBytes>>20)
	case attached > MaxAttachmentBytes || len(e.Attachments) > maxAttachments:
		return errs.Invalidf("an entry holds at most %d files of %d MB together: attach fewer or smaller ones",
			maxAttachments, MaxAttachmentBytes>>20)
	case e.Kind == "" || e.Seq < 1 || e.Seq == 1 && !e.Previous.IsZero() || !isJSON:
		return errs.Invalidf("an entry needs a kind, a place in its chain and a JSON body")
	}
	return nil
}
