package sync

import (
	"crypto/ed25519"
	"errors"
	"path"
	"slices"

	mqtt "github.com/eclipse/paho.mqtt.golang"

	"aligntool/internal/logbook"
)

// request is a message on a station's topic, checked as far as is possible without the logbook.
type request struct {
	login   string
	header  header // zero unless the station signed it
	data    []byte
	records []logbook.Record
	err     error
}

func parseRequest(book *logbook.Logbook, m mqtt.Message) request {
	r := request{login: path.Base(m.Topic())}
	h, data, err := openPacket(m.Payload(), claimedKey(book))
	switch {
	case err != nil:
		r.err = err
	case h.Login != r.login:
		r.err = reportable(Forged, "it came on another station's topic")
	case !isToken(h.Connection) || !isToken(h.Session) || len(h.StationChain)+len(h.HubChain) > maxMarks:
		r.err = reportable(Malformed, "its header is unreadable")
	case h.Piece != piece{}:
		r.header, r.data = h, data
	default:
		r.header = h
		r.records, r.err = hubSidePair(book, h).unpack(book.Station(), data)
	}
	return r
}

// maxMarks bounds the work that one header can ask for, and keeps the reply within maxHeaderBytes.
const maxMarks = 200

// reply is the hub's answer, to be signed and sent once the transaction has been committed.
type reply struct {
	header header
	data   []byte
}

func (r request) replyOf(kind messageType) *reply {
	return &reply{header: header{Type: kind, Login: r.login, Connection: r.header.Connection, Session: r.header.Session, N: r.header.N}}
}

// refuse is nil for a message that no station is known to have sent.
func (r request) refuse(why refusal) *reply {
	if r.header.Login == "" {
		return nil
	}
	out := r.replyOf(typeRefuse)
	out.header.Refusal = why
	return out
}

// answer handles one request. A bad one is reported, and an error means that the logbook failed.
func answer(tx *logbook.Tx, book *logbook.Logbook, r request) (out *reply, noticed []*fault, err error) {
	v := &visit{pair: hubSidePair(book, r.header), tx: tx, header: r.header}
	v.login = r.login
	outcome := r.err
	if outcome == nil {
		out, outcome = v.converse(book.Key(), r)
	}
	if err := v.finish(outcome); err != nil || outcome == nil {
		return out, v.noticed, err
	}
	why, ok := errors.AsType[refusal](outcome)
	switch {
	case ok:
	case errors.Is(outcome, logbook.ErrGap):
		why = refusedGap
	case asFault(outcome).kind == Replayed:
		return nil, v.noticed, nil // a refusal could break off the conversation that is being imitated
	default:
		why = refusedInvalid
	}
	return r.refuse(why), v.noticed, nil
}

func (v *visit) converse(key ed25519.PrivateKey, r request) (*reply, error) {
	if err := v.receive(); err != nil {
		return nil, err
	}
	ticket, err := v.checkFresh()
	if err != nil {
		return nil, err
	}
	out := r.replyOf(typeConfirm)
	switch r.header.Type {
	case typeHello:
		out.header.Ticket = ticket
		out.header.Partial, err = v.partial(v.tx)
	case typePush:
		err = v.takePush(r)
	case typePull:
		err = v.answerPull(key, out)
	default:
		err = reportable(Malformed, "its type %.20q is unknown", r.header.Type)
	}
	if err != nil {
		return nil, err
	}
	held, err := v.holdings()
	out.header.StationChain, out.header.HubChain = held.StationChain, held.HubChain
	return out, err
}

// checkFresh refuses a message that was seen before. A hello changes nothing and earns a new ticket,
// which the rest must carry, so a replay fails even when its session has been forgotten.
func (v *visit) checkFresh() (ticket string, err error) {
	h := v.header
	s, err := findSession(v.tx, v.login, h.Session)
	switch {
	case err != nil:
		return "", err
	case h.Type == typeHello && s.ticket == "":
		err = s.begin(v.tx)
		return s.ticket, err
	case h.Type == typeHello || s.ticket == "" || h.Ticket != s.ticket || h.N <= s.n:
		return "", reportable(Replayed, "it repeats an earlier message")
	}
	lost := h.N > s.n+1
	s.n = h.N
	if err := s.save(v.tx); err != nil {
		return "", err
	}
	if lost {
		return "", logbook.ErrGap
	}
	return s.ticket, v.heard()
}

func (v *visit) takePush(r request) (err error) {
	if r.header.Piece != (piece{}) {
		if r.records, err = v.assemble(v.tx, r.header.Piece, r.data); err != nil {
			return err
		}
	}
	_, err = v.store(r.records)
	return err
}

func (v *visit) answerPull(key ed25519.PrivateKey, out *reply) error {
	if err := errors.Join(v.compareClocks(), v.noteDelivered()); err != nil {
		return err
	}
	box := outbox{key: key, chain: v.hubChain(), held: slices.Clone(v.header.HubChain), partial: v.header.Partial}
	c, err := box.next(v.tx, min(max(v.header.MaxCargo, minCargoBytes), maxCargoBytes))
	out.data, out.header.Piece = c.data, c.piece
	return err
}
