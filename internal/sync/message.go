package sync

import (
	"bytes"
	"crypto/ed25519"
	"crypto/rand"
	"crypto/sha256"
	"encoding/binary"
	"encoding/json"
	"errors"
	"io"
	"strings"

	"aligntool/internal/errs"
	"aligntool/internal/logbook"
	"aligntool/internal/textfile"
)

const (
	magic           = "ALIGNTOOL SYNC 1\n"
	maxHeaderBytes  = 32 << 10
	maxPayloadBytes = 64 << 10 // Common brokers let this through, and a station goes lower if it must.
	minPayloadBytes = 1 << 10
)

type messageType string

const (
	typeHello   messageType = "hello"
	typePush    messageType = "push"
	typePull    messageType = "pull"
	typeFile    messageType = "file"
	typeConfirm messageType = "confirm"
	typeRefuse  messageType = "refuse"
	typeCall    messageType = "call"
	typeReceipt messageType = "receipt"
)

// header is the readable part of a message. Its payload follows it, and then a signature over both.
type header struct {
	Type       messageType `json:"type"`
	Login      string      `json:"login"`
	Claim      claim       `json:"claim,omitzero"`
	Connection string      `json:"connection,omitempty"`
	Session    string      `json:"session,omitempty"`
	Ticket     string      `json:"ticket,omitempty"`
	N          int64       `json:"n,omitempty"`
	TimeMS     int64       `json:"time_ms"`
	holdings
	Piece      piece   `json:"piece,omitzero"`
	MaxPayload int     `json:"max_cargo,omitempty"`
	Window     int     `json:"window,omitempty"`
	Diverged   bool    `json:"diverged,omitempty"`
	Refusal    refusal `json:"refusal,omitempty"`
	// SetBackAfter is the number of the last entry that is dated after the station's own present.
	SetBackAfter int64 `json:"set_back_after,omitempty"`
	// RecoverAfter is the station's last entry, if it wants any later ones back.
	RecoverAfter *logbook.Mark `json:"recover_after,omitempty"`
}

// holdings is what the sender has of the two chains that a station and its hub share.
type holdings struct {
	StationChain []logbook.Mark `json:"station_chain,omitempty"`
	HubChain     []logbook.Mark `json:"hub_chain,omitempty"`
	Partial      []piece        `json:"partial,omitempty"`
}

// claim shows that the holder of a key was given a join code.
type claim struct {
	Key   ed25519.PublicKey `json:"key"`
	Name  string            `json:"name"`
	Proof []byte            `json:"proof"`
}

func (h header) writeTo(w io.Writer) error {
	text, err := json.Marshal(h)
	if err == nil {
		_, err = w.Write(append(append([]byte(magic), text...), '\n'))
	}
	return err
}

// signed returns a whole message: the header, the payload and a signature over both.
func signed(key ed25519.PrivateKey, h header, payload []byte) ([]byte, error) {
	var out bytes.Buffer
	out.Grow(len(payload) + 2048)
	if err := h.writeTo(&out); err != nil {
		return nil, err
	}
	out.Write(payload)
	digest := sha256.Sum256(out.Bytes())
	return append(out.Bytes(), ed25519.Sign(key, digest[:])...), nil
}

// parseHeader reads the start of a message, and says how long that was.
func parseHeader(data []byte) (h header, size int, err error) {
	rest, ok := bytes.CutPrefix(data, []byte(magic))
	if !ok {
		return h, 0, reportable(Malformed, "it is not a sync message that this release can read")
	}
	end := bytes.IndexByte(rest[:min(len(rest), maxHeaderBytes)], '\n')
	if end < 0 || json.Unmarshal(rest[:end], &h) != nil {
		return header{}, 0, reportable(Malformed, "its header is unreadable")
	}
	return h, len(magic) + end + 1, nil
}

// signer finds the key that must have signed a message, or refuses the message.
type signer func(header) (ed25519.PublicKey, error)

// openPacket returns the parts of a message that is well formed and properly signed.
func openPacket(packet []byte, keyFor signer) (header, []byte, error) {
	if len(packet) > MaxMessageBytes {
		return header{}, nil, reportable(Malformed, "it is larger than %d KB", MaxMessageBytes>>10)
	}
	body := packet[:max(0, len(packet)-ed25519.SignatureSize)]
	h, size, err := parseHeader(body)
	if err != nil {
		return header{}, nil, err
	}
	key, err := keyFor(h)
	if err != nil {
		return header{}, nil, err
	}
	digest := sha256.Sum256(body)
	return h, body[size:], checkSignature(key, digest[:], packet[len(body):])
}

func checkSignature(key ed25519.PublicKey, digest, signature []byte) error {
	if !ed25519.Verify(key, digest, signature) {
		return reportable(Altered, "its signature does not match: it was altered, cut short or forged")
	}
	return nil
}

// appendFramed appends an entry's record after its length. The hub seals its own entries as they leave.
func appendFramed(to []byte, tx *logbook.Tx, key ed25519.PrivateKey, e logbook.Entry) ([]byte, error) {
	if e.FromHub() && e.Station == tx.Station() {
		e.Seal = ed25519.Sign(key, sealed(e.Hash))
	}
	start := len(to)
	to, err := tx.AppendRecord(append(to, 0, 0, 0, 0), &e)
	if err == nil {
		binary.BigEndian.PutUint32(to[start:], uint32(len(to)-start-4))
	}
	return to, err
}

func sealed(hash logbook.Hash) []byte { return append([]byte("ALIGNTOOL SEAL 1\n"), hash[:]...) }

// readFramed reads one record, or gives [io.EOF] if there is none left.
func readFramed(r io.Reader) (record logbook.Record, size int, err error) {
	var length uint32
	err = binary.Read(r, binary.BigEndian, &length)
	switch {
	case errors.Is(err, io.EOF):
		return record, 0, io.EOF
	case errs.MayPass(err):
		return record, 0, textfile.DiskFault(err)
	case err != nil || length > logbook.MaxRecordBytes:
		return record, 0, reportable(Malformed, "an entry in it has no proper length")
	}
	data := make([]byte, length)
	n, err := io.ReadFull(r, data)
	if errs.MayPass(err) { // Any other error leaves a short record, which does not parse.
		return record, 0, textfile.DiskFault(err)
	}
	if record, err = logbook.ParseRecord(data[:n]); err != nil {
		return record, 0, reportable(Malformed, "%w", err)
	}
	return record, n, nil
}

// newToken returns 80 random bits that are safe in a topic.
func newToken() string { return strings.ToLower(rand.Text()[:16]) }

func isToken(text string) bool {
	return len(text) == 16 && strings.Trim(text, "abcdefghijklmnopqrstuvwxyz234567") == ""
}

// refusal is the hub's reason for not taking a station's message.
type refusal string

const (
	refusedRevoked     refusal = "revoked"
	refusedTaken       refusal = "taken"
	refusedUnconfirmed refusal = "unconfirmed"
	refusedGap         refusal = "gap"
	refusedStorage     refusal = "storage"
	refusedInvalid     refusal = "invalid"
)

func (r refusal) Error() string { return r.Unwrap().Error() }

func (r refusal) Unwrap() error {
	switch r {
	case refusedRevoked:
		return errs.Invalidf("the station was revoked at the hub: ask for a new join code")
	case refusedTaken:
		return errs.Invalidf("another station has used this join code: ask for a new one, under a new name")
	case refusedUnconfirmed:
		return errs.Invalidf(
			"the hub was restored from a backup: ask whoever runs it to confirm this station with 'aligntool hub confirm'")
	case refusedGap:
		return errs.Unavailablef("some entries were lost on the way, and will be sent again")
	case refusedStorage:
		return errs.Unavailablef("the hub cannot save: its disk may be full, so tell whoever runs it")
	}
	return errs.Invalidf(
		"the hub refused the entries (%.40q): see its incidents, and upgrade it if it is older than this station",
		string(r))
}
