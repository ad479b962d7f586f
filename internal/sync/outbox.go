package sync

import (
	"crypto/ed25519"
	"iter"
	"slices"

	"aligntool/internal/logbook"
)

// piece places a payload within a record that is too large for one message.
// Among holdings, its offset is how much of that record has arrived.
type piece struct {
	Hash   logbook.Hash `json:"hash"`
	Offset int          `json:"offset"`
	Total  int          `json:"total,omitempty"`
}

// payload is whole records of one chain, or a piece of one record.
type payload struct {
	data  []byte
	piece piece
	last  logbook.Mark
}

// outbox cuts what the far side lacks of one chain into payloads.
type outbox struct {
	key     ed25519.PrivateKey
	chain   logbook.Chain
	held    []logbook.Mark // The far side holds these once all that was handed out has arrived.
	partial []piece
	large   payload // This record is being sent in pieces, and its piece is the next one.
	// oneHistory keeps to the history of the furthest mark held.
	oneHistory bool
}

// lacking yields the entries that have not been handed out yet.
func (o *outbox) lacking(tx *logbook.Tx) iter.Seq2[logbook.Entry, error] {
	if o.oneHistory {
		return tx.Following(o.chain, furthest(o.held))
	}
	return tx.Beyond(o.chain, slices.Clone(o.held))
}

// next returns a payload of at most size bytes, which is empty when nothing is left.
func (o *outbox) next(tx *logbook.Tx, size int) (payload, error) {
	if o.large.data != nil {
		return o.nextPiece(size), nil
	}
	var whole payload
	for e, err := range o.lacking(tx) {
		if err != nil {
			return payload{}, err
		}
		if len(e.Attachments) > 0 && len(whole.data) > 0 {
			break // Otherwise a photo would be read only to find that it does not fit.
		}
		data, err := appendFramed(whole.data, tx, o.key, e)
		if err != nil {
			return payload{}, err
		}
		if len(data) > size && len(whole.data) == 0 {
			o.startLarge(e, data)
			return o.nextPiece(size), nil
		}
		if len(data) > size {
			break
		}
		whole.data = data
		whole.last = e.Mark()
		o.held = advanced(o.held, e)
	}
	return whole, nil
}

// advanced moves the mark that e follows on to e, or adds one.
func advanced(marks []logbook.Mark, e logbook.Entry) []logbook.Mark {
	return append(slices.DeleteFunc(marks, func(m logbook.Mark) bool { return m.Hash == e.Previous }), e.Mark())
}

func (o *outbox) startLarge(e logbook.Entry, data []byte) {
	o.large = payload{data: data, piece: piece{Hash: e.Hash, Total: len(data)}, last: e.Mark()}
	o.held = advanced(o.held, e)
	for _, p := range o.partial {
		if p.Hash == e.Hash && 0 < p.Offset && p.Offset < len(data) {
			o.large.piece.Offset = p.Offset
		}
	}
}

func (o *outbox) nextPiece(size int) payload {
	next := o.large
	end := min(next.piece.Offset+size, next.piece.Total)
	next.data = next.data[next.piece.Offset:end]
	o.large.piece.Offset = end
	if end == next.piece.Total {
		o.large = payload{}
	}
	return next
}
