package logbook

import (
	"crypto/sha256"
	"encoding/binary"
	"time"

	"aligntool/internal/errs"
)

// entryFormat opens the bytes that are hashed. Stored hashes depend on this layout for ever.
const entryFormat = 1

func appendField[T ~string | ~[]byte](to []byte, field T) []byte {
	return append(binary.AppendUvarint(to, uint64(len(field))), field...)
}

func (e *Entry) appendHashed(to []byte) []byte {
	_, zone := e.Time.Zone()
	to = append(to, entryFormat)
	to = appendField(to, e.Station)
	to = appendField(to, e.Recipient)
	to = binary.AppendUvarint(to, uint64(e.Seq))
	to = binary.AppendVarint(to, e.Time.UnixMilli())
	to = binary.AppendVarint(to, int64(zone))
	to = appendField(to, e.Author)
	to = appendField(to, e.Subject)
	to = appendField(to, e.Kind)
	to = appendField(to, e.Body)
	to = append(to, e.Previous[:]...)
	to = binary.AppendUvarint(to, uint64(len(e.Attachments)))
	for _, a := range e.Attachments {
		to = append(to, a.Hash[:]...)
		to = binary.AppendUvarint(to, uint64(a.Size))
		to = appendField(to, a.MediaType)
		to = appendField(to, a.Name)
	}
	return to
}

func (e *Entry) sum() Hash { return sha256.Sum256(e.appendHashed(make([]byte, 0, 1024))) }

func timeAt(unixMilli int64, zone int) time.Time {
	if zone == 0 {
		return time.UnixMilli(unixMilli).UTC()
	}
	return time.UnixMilli(unixMilli).In(time.FixedZone("", zone))
}

// Record is an entry with the content of its attachments, on its way between logbooks.
type Record struct {
	Entry
	contents [][]byte
}

// MaxRecordBytes bounds the encoding of any valid record.
const MaxRecordBytes = MaxBodyBytes + MaxAttachmentBytes + 1<<20

// AppendRecord appends the encoding of e that [ParseRecord] reads: its hashed bytes, its seal and its attachments.
func (tx *Tx) AppendRecord(to []byte, e *Entry) ([]byte, error) {
	to = appendField(e.appendHashed(to), e.Seal)
	for _, a := range e.Attachments {
		content, err := tx.Attachment(a.Hash)
		if err != nil {
			return nil, err
		}
		to = append(to, content...)
	}
	return to, nil
}

// ParseRecord reads and checks one record, which then shares data's memory.
func ParseRecord(data []byte) (record Record, err error) {
	in := decoder{rest: data}
	e := &record.Entry
	if format := in.take(1); in.failed || format[0] != entryFormat {
		return Record{}, errs.Invalidf("an entry is in an unknown format")
	}
	e.Station = in.text()
	e.Recipient = in.text()
	e.Seq = int64(in.unsigned())
	e.Time = timeAt(in.signed(), int(int32(in.signed())))
	e.Author = in.text()
	e.Subject = in.text()
	e.Kind = in.text()
	e.Body = in.field()
	e.Previous = in.hash()
	for range min(in.unsigned(), maxAttachments+1) {
		a := Attachment{Hash: in.hash(), Size: int64(in.unsigned()), MediaType: in.text(), Name: in.text()}
		e.Attachments = append(e.Attachments, a)
	}
	if seal := in.field(); len(seal) > 0 {
		e.Seal = seal
	}
	for _, a := range e.Attachments {
		content := in.take(uint64(a.Size))
		in.failed = in.failed || sha256.Sum256(content) != a.Hash
		record.contents = append(record.contents, content)
	}
	if in.failed || len(in.rest) > 0 {
		return Record{}, errs.Invalidf("an entry or its attachment is cut short or altered")
	}
	e.Hash = e.sum()
	// An impossible time in a received entry will not pass, as one on this machine's clock may.
	return record, errs.WithCode(errs.Invalid, e.check(nil))
}

// decoder reads fields until the first that does not fit, and zero values from then on.
type decoder struct {
	rest   []byte
	failed bool
}

func (d *decoder) take(n uint64) []byte {
	if d.failed || n > uint64(len(d.rest)) {
		d.failed = true
		return nil
	}
	taken := d.rest[:n:n]
	d.rest = d.rest[n:]
	return taken
}

func (d *decoder) unsigned() uint64 {
	value, size := binary.Uvarint(d.rest)
	if d.failed || size <= 0 {
		d.failed = true
		return 0
	}
	d.rest = d.rest[size:]
	return value
}

func (d *decoder) signed() int64 {
	zigzag := d.unsigned()
	return int64(zigzag>>1) ^ -int64(zigzag&1)
}

func (d *decoder) field() []byte { return d.take(d.unsigned()) }
func (d *decoder) text() string  { return string(d.field()) }

func (d *decoder) hash() (h Hash) {
	copy(h[:], d.take(sha256.Size))
	return h
}
