package sync

import (
	"bufio"
	"context"
	"crypto/ed25519"
	"crypto/sha256"
	"errors"
	"io"
	"slices"

	"aligntool/internal/errs"
	"aligntool/internal/logbook"
)

// MaxFileBytes is the size of the largest signed file. What does not fit waits for the next one.
const MaxFileBytes = 2 << 30

// fileChunkBytes of a file are stored by one commit, so that others can write in between.
const fileChunkBytes = 2 << 20

// Packed says what went into a signed file.
type Packed struct {
	Entries  int  `json:"entries"`
	Complete bool `json:"complete"` // It is false if MaxFileBytes was reached.
}

// WriteFile writes the entries that the hub has not confirmed as one signed file.
// With all, it writes everything that the hub could want.
func WriteFile(ctx context.Context, book *logbook.Logbook, w io.Writer, all bool) (Packed, error) {
	m, err := loadMember(ctx, book)
	if err != nil {
		return Packed{}, err
	}
	h := m.header(typeFile)
	h.Session = newToken()
	boxes := []outbox{{chain: m.hubChain()}, {chain: m.stationChain()}}
	err = book.Write(ctx, func(tx *logbook.Tx) error {
		p, err := progressSetting.get(tx)
		if err != nil {
			return err
		}
		h.Diverged = p.Diverged
		var skipped logbook.Mark
		if !all {
			skipped = p.Confirmed
			boxes = []outbox{{chain: m.stationChain(), held: []logbook.Mark{skipped}}}
		}
		if h.SetBackAfter, err = m.setBackAfter(tx, skipped.Seq); err != nil {
			return err
		}
		head, err := m.ownHead(tx)
		if err != nil {
			return err
		}
		h.RecoverAfter = &head
		if h.holdings, err = m.introduce(tx); err != nil {
			return err
		}
		return (&session{login: m.Login, id: h.Session}).begin(tx)
	})
	if err != nil {
		return Packed{}, err
	}
	return writeSigned(ctx, book, w, h, boxes)
}

// writeSigned writes one message, laid out like those on the broker but of any length.
func writeSigned(ctx context.Context, book *logbook.Logbook, w io.Writer, h header, boxes []outbox) (Packed, error) {
	var packed Packed
	digest := sha256.New()
	out := bufio.NewWriter(io.MultiWriter(w, digest))
	if err := h.writeTo(out); err != nil {
		return packed, err
	}
	room := int64(MaxFileBytes - MaxMessageBytes)
	err := book.Read(ctx, func(tx *logbook.Tx) error {
		var record []byte
		for _, box := range boxes {
			for e, err := range box.lacking(tx) {
				if err != nil {
					return err
				}
				if record, err = appendFramed(record[:0], tx, book.Key(), e); err != nil {
					return err
				}
				room -= int64(len(record))
				if room < 0 {
					return nil
				}
				if _, err := out.Write(record); err != nil {
					return err
				}
				packed.Entries++
			}
		}
		packed.Complete = true
		return nil
	})
	if err := errors.Join(err, out.Flush()); err != nil {
		return packed, err
	}
	_, err = w.Write(ed25519.Sign(book.Key(), digest.Sum(nil)))
	return packed, err
}

// refuseFile reports a bad file and tells its bearer.
func refuseFile(ctx context.Context, book *logbook.Logbook, login string, err error) error {
	f := asFault(err)
	if f == nil {
		return err
	}
	return errors.Join(errs.Invalidf("the file was refused: %w", err),
		book.Write(ctx, func(tx *logbook.Tx) error { return report(tx, login, f, 1) }))
}

// Received says what a signed file brought.
type Received struct {
	Name     string `json:"name"` // It is the station's name.
	Entries  int    `json:"entries"`
	Added    int    `json:"added"`
	Repeated bool   `json:"repeated"` // This very file was received before.

	receipt header
	boxes   []outbox
}

// ReceiveFile stores a station's signed file at the hub, with the same checks as a message gets.
// A file that is refused is [errs.Invalid]. One that cannot be read to its end is [errs.Unavailable], and adds nothing.
func ReceiveFile(ctx context.Context, book *logbook.Logbook, r io.Reader, hooks ...MisdatedHook) (Received, error) {
	var f signedFile
	defer f.close()
	err := f.load(r, book.Dir(), func(h header) (ed25519.PublicKey, error) {
		if h.Type != typeFile {
			return nil, errs.Invalidf("this is not a station's file: a hub's receipt goes to its station")
		}
		return claimedKey(book)(h)
	})
	got := Received{Name: f.header.Claim.Name}
	p := hubSidePair(book, f.header)
	var last logbook.Mark
	var confirmed logbook.Hash
	if err == nil {
		err = f.chunks(ctx, book, p, func(tx *logbook.Tx, records []logbook.Record) error {
			if len(records) > 0 {
				if got.Entries == 0 {
					confirmed = records[0].Previous
				}
				last = records[len(records)-1].Mark()
			}
			in := &intake{pair: p, tx: tx, header: f.header, hooks: hooks, confirmed: confirmed}
			in.header.StationChain = append(slices.Clone(f.header.StationChain), last)
			if err := got.take(in, records); err != nil {
				return err
			}
			return in.finish(nil)
		})
	}
	if errors.Is(err, refusedUnconfirmed) {
		// The refusal undid the listing of a station that the backup lacks, and only a listed one can be confirmed.
		listErr := book.Write(ctx, func(tx *logbook.Tx) error {
			in := &intake{pair: p, tx: tx, header: f.header}
			return in.finish(in.checkEnrolment())
		})
		return got, errors.Join(errs.Invalidf("the file was refused: %w", err), listErr)
	}
	if errors.Is(err, logbook.ErrGap) {
		err = errs.Conflictf(
			"the hub lacks entries from before this file, as after a restore: at the station, write a file with all entries")
	}
	return got, refuseFile(ctx, book, f.header.Login, err)
}

// take stores a chunk of a file, or with none finishes the file.
func (got *Received) take(in *intake, records []logbook.Record) error {
	if err := in.checkEnrolment(); err != nil {
		return err
	}
	s, err := findSession(in.tx, in.login, in.header.Session)
	if err != nil {
		return err
	}
	got.Repeated = s.ticket != ""
	if !got.Repeated {
		if err := in.heard(); err != nil {
			return err
		}
	}
	if len(records) > 0 {
		added, err := in.store(records)
		got.Entries += len(records)
		got.Added += added
		return err
	}
	got.receipt = header{Type: typeReceipt, Login: in.login, Session: s.id, TimeMS: in.tx.Now().UnixMilli()}
	got.boxes = append([]outbox{{chain: in.hubChain(), held: in.header.HubChain}}, in.lostEntries()...)
	if got.receipt.holdings, err = in.holdings(); err != nil {
		return err
	}
	if got.Repeated {
		in.notice(Replayed, "a file was received a second time")
		return nil
	}
	return errors.Join(s.begin(in.tx), in.noteDelivered())
}

// WriteReceipt writes the hub's signed answer to a file: its confirmation, and its own entries for that station.
func (got Received) WriteReceipt(ctx context.Context, book *logbook.Logbook, w io.Writer) error {
	_, err := writeSigned(ctx, book, w, got.receipt, got.boxes)
	return err
}

// ReadReceipt takes in the hub's answer to one of this station's files, and counts the entries that it brought.
func ReadReceipt(ctx context.Context, book *logbook.Logbook, r io.Reader) (received int, err error) {
	m, err := loadMember(ctx, book)
	if err != nil {
		return 0, err
	}
	m.recovering = true
	var f signedFile
	defer f.close()
	err = f.load(r, book.Dir(), func(h header) (ed25519.PublicKey, error) {
		if h.Type != typeReceipt {
			return nil, errs.Invalidf("this is not a hub's receipt: a station's file goes to the hub")
		}
		return m.hubSigner(h)
	})
	if err == nil {
		err = f.chunks(ctx, book, m.pair, func(tx *logbook.Tx, records []logbook.Record) error {
			added, err := m.takeReceipt(tx, f.header, records)
			received += added
			return err
		})
	}
	return received, refuseFile(ctx, book, "", err)
}

func (m member) takeReceipt(tx *logbook.Tx, h header, records []logbook.Record) (added int, err error) {
	s, err := findSession(tx, m.Login, h.Session)
	if err != nil {
		return 0, err
	}
	if s.n != 1 {
		return 0, reportable(Replayed, "it was read before, or answers a file that this station did not write lately")
	}
	if len(records) > 0 {
		accepted, err := m.accept(tx, records)
		if errors.Is(err, logbook.ErrGap) {
			return 0, errs.Conflictf("the receipt follows entries that this station lacks: write a new file for the hub")
		}
		return accepted.Added, err
	}
	p, err := progressSetting.get(tx)
	if err == nil {
		p.Confirmed = logbook.Mark{} // A hub restored from a backup holds less than it once confirmed.
		p.Diverged = false           // The receipt may have brought what was lacking.
		err = m.learn(tx, &p, h)
	}
	s.n++
	return 0, errors.Join(err, s.save(tx), progressSetting.set(tx, p))
}
