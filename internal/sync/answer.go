package sync

import (
	"crypto/ed25519"
	"errors"
	"path"
	"slices"

	"aligntool/internal/logbook"
)

// request is a message on a station's topic, checked as far as is possible without the logbook.
type request struct {
	login   string
	header  header // It is zero unless the station signed it.
	data    []byte
	records []logbook.Record
	err     error
}

func parseRequest(book *logbook.Logbook, m Message) request {
	r := request{login: path.Base(m.Topic)}
	h, data, err := openPacket(m.Data, claimedKey(book))
	switch {
	case err != nil:
		r.err = err
	case h.Login != r.login:
		r.err = reportable(Forged, "it came on another station's topic")
	case !isToken(h.Connection) || !isToken(h.Session) || len(h.StationChain)+len(h.HubChain) > maxMarks:
		r.err = reportable(Malformed, "its header is unreadable")
	case h.Piece != piece{}:
		r.header = h
		r.data = data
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
	return &reply{header: header{
		Type:       kind,
		Login:      r.login,
		Connection: r.header.Connection,
		Session:    r.header.Session,
		N:          r.header.N,
	}}
}

// refuse returns the reply that gives a reason, or nil if no station is known to have sent the message.
func (r request) refuse(why refusal) *reply {
	if r.header.Login == "" {
		return nil
	}
	out := r.replyOf(typeRefuse)
	out.header.Refusal = why
	return out
}

// answer handles one request. A bad one is reported, and an error means that the logbook failed.
func (h *Hub) answer(tx *logbook.Tx, r request) (out *reply, noticed []*fault, err error) {
	in := &intake{pair: hubSidePair(h.book, r.header), tx: tx, header: r.header, hooks: []MisdatedHook{h.onMisdated}}
	in.login = r.login
	outcome := r.err
	if outcome == nil {
		out, outcome = in.respond(h.book.Key(), r)
	}
	if err := in.finish(outcome); err != nil || outcome == nil {
		return out, in.noticed, err
	}
	why, ok := errors.AsType[refusal](outcome)
	switch {
	case ok:
	case errors.Is(outcome, logbook.ErrGap):
		why = refusedGap
	case asFault(outcome).kind == Replayed:
		return nil, in.noticed, nil // A refusal could break off the conversation that is being imitated.
	default:
		why = refusedInvalid
	}
	return r.refuse(why), in.noticed, nil
}

// respond acts on a properly signed request, and returns its confirmation.
func (in *intake) respond(key ed25519.PrivateKey, r request) (*reply, error) {
	if err := in.checkEnrolment(); err != nil {
		return nil, err
	}
	ticket, err := in.checkFresh()
	if err != nil {
		return nil, err
	}
	out := r.replyOf(typeConfirm)
	switch r.header.Type {
	case typeHello:
		out.header.Ticket = ticket
		out.header.Partial, err = in.partial(in.tx)
	case typePush:
		err = in.takePush(r)
	case typePull:
		err = in.answerPull(key, out)
	default:
		err = reportable(Malformed, "its type %.20q is unknown", r.header.Type)
	}
	if err != nil {
		return nil, err
	}
	held, err := in.holdings()
	out.header.StationChain = held.StationChain
	out.header.HubChain = held.HubChain
	return out, err
}

// checkFresh refuses a message that was seen before. A hello changes nothing and earns a new ticket,
// which the rest must carry, so a replay fails even when its session has been forgotten.
func (in *intake) checkFresh() (ticket string, err error) {
	h := in.header
	s, err := findSession(in.tx, in.login, h.Session)
	switch {
	case err != nil:
		return "", err
	case h.Type == typeHello && s.ticket == "":
		err = s.begin(in.tx)
		return s.ticket, err
	case h.Type == typeHello || s.ticket == "" || h.Ticket != s.ticket || h.N <= s.n:
		return "", reportable(Replayed, "it repeats an earlier message")
	}
	lost := h.N > s.n+1
	s.n = h.N
	if err := s.save(in.tx); err != nil {
		return "", err
	}
	if lost {
		return "", logbook.ErrGap
	}
	return s.ticket, in.heard()
}

func (in *intake) takePush(r request) (err error) {
	if r.header.Piece != (piece{}) {
		if r.records, err = in.assemble(in.tx, r.header.Piece, r.data); err != nil {
			return err
		}
	}
	_, err = in.store(r.records)
	return err
}

func (in *intake) answerPull(key ed25519.PrivateKey, out *reply) error {
	if err := errors.Join(in.compareClocks(), in.noteDelivered()); err != nil {
		return err
	}
	box := outbox{key: key, chain: in.hubChain(), held: slices.Clone(in.header.HubChain), partial: in.header.Partial}
	for _, box := range append([]outbox{box}, in.lostEntries()...) {
		next, err := box.next(in.tx, min(max(in.header.MaxPayload, minPayloadBytes), maxPayloadBytes))
		if err != nil || len(next.data) > 0 {
			out.data = next.data
			out.header.Piece = next.piece
			return err
		}
	}
	return nil
}
