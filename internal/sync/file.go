package sync

import (
	"bufio"
	"context"
	"crypto/ed25519"
	"crypto/sha256"
	"errors"
	"io"
	"os"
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
	Complete bool `json:"complete"` // false if MaxFileBytes was reached
}

// WriteFile writes the entries that the hub has not confirmed as one signed file, or with all, everything that it could want.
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
		if h.Diverged = p.Diverged; !all {
			boxes = []outbox{{chain: m.stationChain(), held: []logbook.Mark{p.Confirmed}}}
		}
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
func writeSigned(ctx context.Context, book *logbook.Logbook, w io.Writer, h header, boxes []outbox) (packed Packed, err error) {
	digest := sha256.New()
	out := bufio.NewWriter(io.MultiWriter(w, digest))
	if err := h.writeTo(out); err != nil {
		return packed, err
	}
	room := int64(MaxFileBytes - maxPacketBytes)
	err = book.Read(ctx, func(tx *logbook.Tx) error {
		var record []byte
		for _, box := range boxes {
			for e, err := range tx.Beyond(box.chain, box.held) {
				if err == nil {
					record, err = appendFramed(record[:0], tx, book.Key(), e)
				}
				if room -= int64(len(record)); err != nil || room < 0 {
					return err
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

// signedFile is a private copy of a file whose signature has been checked, so that nothing is stored from a bad one.
type signedFile struct {
	header header
	copy   *os.File
	cargo  io.Reader
}

func (f *signedFile) close() {
	if f.copy != nil {
		_ = f.copy.Close()
		_ = os.Remove(f.copy.Name())
	}
}

// load refuses a stranger's file from its header, before it copies the rest.
func (f *signedFile) load(r io.Reader, dir string, keyFor signer) error {
	in := bufio.NewReaderSize(r, maxPacketBytes)
	start, err := in.Peek(maxPacketBytes)
	if err != nil && !errors.Is(err, io.EOF) {
		return err
	}
	h, headerSize, err := parseHeader(start)
	if err != nil {
		return err
	}
	f.header = h
	key, err := keyFor(h)
	if err != nil {
		return err
	}
	if f.copy, err = os.CreateTemp(dir, ".receiving-*"); err != nil {
		return err
	}
	size, err := io.Copy(f.copy, io.LimitReader(in, MaxFileBytes+1))
	if err != nil {
		return err
	}
	if size > MaxFileBytes {
		return reportable(Malformed, "it is larger than %d GB", MaxFileBytes>>30)
	}
	end := max(size-ed25519.SignatureSize, int64(headerSize))
	digest := sha256.New()
	if _, err := io.Copy(digest, io.NewSectionReader(f.copy, 0, end)); err != nil {
		return err
	}
	signature, err := io.ReadAll(io.NewSectionReader(f.copy, end, size-end))
	if err != nil {
		return err
	}
	f.cargo = bufio.NewReader(io.NewSectionReader(f.copy, int64(headerSize), end-int64(headerSize)))
	return checkSignature(key, digest.Sum(nil), signature)
}

// chunks hands over the file's records some at a time, and none at the end.
func (f *signedFile) chunks(ctx context.Context, book *logbook.Logbook, p pair, store func(*logbook.Tx, []logbook.Record) error) error {
	for {
		records, err := p.read(book.Station(), f.cargo, fileChunkBytes)
		if err == nil {
			err = book.Write(ctx, func(tx *logbook.Tx) error { return store(tx, records) })
		}
		if err != nil || len(records) == 0 {
			return err
		}
	}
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
	Name     string `json:"name"` // of the station
	Entries  int    `json:"entries"`
	Added    int    `json:"added"`
	Repeated bool   `json:"repeated"` // this very file was received before

	receipt header
	box     outbox
}

// ReceiveFile stores a station's signed file at the hub, with the same checks as over MQTT.
func ReceiveFile(ctx context.Context, book *logbook.Logbook, r io.Reader) (Received, error) {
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
	if err == nil {
		err = f.chunks(ctx, book, p, func(tx *logbook.Tx, records []logbook.Record) error {
			v := &visit{pair: p, tx: tx, header: f.header}
			if len(records) > 0 {
				last = records[len(records)-1].Mark()
			}
			v.header.StationChain = append(slices.Clone(f.header.StationChain), last)
			if err := got.take(v, records); err != nil {
				return err
			}
			return v.finish(nil)
		})
	}
	if errors.Is(err, logbook.ErrGap) {
		err = errs.Invalidf("the hub lacks entries from before this file, as after a restore: at the station, write a file with all entries")
	}
	return got, refuseFile(ctx, book, f.header.Login, err)
}

// take stores a chunk of a file, or with none finishes the file.
func (got *Received) take(v *visit, records []logbook.Record) error {
	if err := v.receive(); err != nil {
		return err
	}
	s, err := findSession(v.tx, v.login, v.header.Session)
	if err != nil {
		return err
	}
	if got.Repeated = s.ticket != ""; !got.Repeated {
		if err := v.heard(); err != nil {
			return err
		}
	}
	if len(records) > 0 {
		added, err := v.store(records)
		got.Entries, got.Added = got.Entries+len(records), got.Added+added
		return err
	}
	got.receipt = header{Type: typeReceipt, Login: v.login, Session: s.id, TimeMS: v.tx.Now().UnixMilli()}
	got.box = outbox{chain: v.hubChain(), held: v.header.HubChain}
	if got.receipt.holdings, err = v.holdings(); err != nil {
		return err
	}
	if got.Repeated {
		v.notice(Replayed, "a file was received a second time")
		return nil
	}
	return errors.Join(s.begin(v.tx), v.noteDelivered())
}

// WriteReceipt writes the hub's signed answer to a file: its confirmation, and its own entries for that station.
func (got Received) WriteReceipt(ctx context.Context, book *logbook.Logbook, w io.Writer) error {
	_, err := writeSigned(ctx, book, w, got.receipt, []outbox{got.box})
	return err
}

// ReadReceipt takes in the hub's answer to one of this station's files, and counts the entries that it brought.
func ReadReceipt(ctx context.Context, book *logbook.Logbook, r io.Reader) (received int, err error) {
	m, err := loadMember(ctx, book)
	if err != nil {
		return 0, err
	}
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
		accepted, err := tx.Accept(records)
		return accepted.Added, err
	}
	p, err := progressSetting.get(tx)
	if err == nil {
		p.Confirmed = logbook.Mark{} // a hub restored from a backup holds less than it once confirmed
		err = m.learn(tx, &p, h)
	}
	s.n++
	return 0, errors.Join(err, s.save(tx), progressSetting.set(tx, p))
}
